// Unpacks what `npm pack` ships outside the checkout, beside only the declared dependencies. It needs no network.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseMidi } from 'midi-file';
import { chromium } from 'playwright-core';
import { build, preview } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { encodeWav } from '../../formats/audio/wav-writer.ts';
import { synthesise } from '../../library/demo.ts';
import manifest from '../../package.json';
import { convert } from '../support/audio-files.ts';
import { scratchFolder } from '../support/command.ts';
import { needProgram, projectRoot } from '../support/needs.ts';

const app = scratchFolder();
const installed = join(app, 'node_modules/pitchpatch');
const node = (...words) => spawnSync(process.execPath, words, { cwd: app, encoding: 'utf8' });
let compiled;

beforeAll(async () => {
  // Packing a copy without the manifest's scripts keeps `prepare` from rebuilding dist under the other tests.
  const copy = join(app, 'copy');
  for (const entry of manifest.files) cpSync(join(projectRoot, entry), join(copy, entry), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = execFileSync('npm', ['pack', '--silent'], { cwd: copy, encoding: 'utf8' }).trim();
  mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['-xzf', join(copy, tarball), '-C', installed, '--strip-components=1']);
  for (const name of [...Object.keys(manifest.dependencies), '@types/node']) {
    mkdirSync(dirname(join(app, 'node_modules', name)), { recursive: true });
    symlinkSync(join(projectRoot, 'node_modules', name), join(app, 'node_modules', name));
  }
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(app, 'song.wav'), await encodeWav(synthesise({ score: '0.1 0.6 A3' }).audio));
  cpSync(join(installed, 'examples'), join(app, 'examples'), { recursive: true });
  cpSync(join(projectRoot, 'test/project/type-errors.ts'), join(app, 'examples/type-errors.ts'));
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
    rootDir: 'examples',
    outDir: 'out',
  };
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['examples'] }));
  compiled = node(join(projectRoot, 'node_modules/typescript/bin/tsc'));
});

test('the command writes MIDI', () => {
  expect(node(join(installed, manifest.bin.pitchpatch), 'run', 'song.wav', '-o', 'out.mid').status).toBe(0);
  const events = parseMidi(readFileSync(join(app, 'out.mid'))).tracks.flat();
  expect(events).toContainEqual(expect.objectContaining({ type: 'noteOn', noteNumber: 57 }));
});

test('the examples type-check, and wrong wires do not', () => {
  expect(compiled).toMatchObject({ status: 0, stdout: '' });
});

test('the examples run', () => {
  expect(node('out/transcribe-file.js', 'song.wav').stdout).toMatch(/^0\.\d\d A3$/m);
  expect(node('out/build-and-watch.js').stdout).toMatch(/^0\.512 440$/m);
  expect(node('out/listen.js').stdout).toMatch(/noteOn C4[^]*noteOff C4/);
  const edited = node('out/edit-patch.js');
  expect(edited.stderr).toContain('input "b" needs a wire');
  expect(JSON.parse(edited.stdout).nodes).toMatchObject({ reject: { bypass: true }, frames: { params: { hop: 512 } } });
});

test('the page example builds, and its worker finds a note in a browser', async (context) => {
  const executablePath = needProgram(context, 'chromium');
  needProgram(context, 'ffmpeg');
  const config = { root: join(app, 'examples/page'), logLevel: 'silent' } as const;
  await build(config);
  const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  context.onTestFinished(() => server.close());
  const browser = await chromium.launch({ executablePath });
  context.onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls!.local[0]);
  for (const [name, answer] of [
    ['song.mp3', /A3/],
    ['song.m4a', /^The audio is an M4A(?!.*PATH).*Convert it/],
  ] as const) {
    convert(readFileSync(join(app, 'song.wav')), join(app, name));
    await page.setInputFiles('input', join(app, name));
    await expect.poll(() => page.textContent('output'), { timeout: 60_000 }).toMatch(answer);
  }
});

test('the command, which holds its own copy of rxjs, runs a node module that imports the packages', () => {
  const module = `import { defineNode, port, portTypes } from 'pitchpatch';
    import { map } from 'rxjs';
    const pitches = port(portTypes.pitches, '');
    const raise = ({ index, data }) => ({ index, data: data.map((pitch) => ({ ...pitch, midi: pitch.midi + 1 })) });
    export default defineNode({
      type: 'drop-octaves', family: 'mine', purpose: '', inputs: { pitches }, outputs: { pitches }, params: {},
      stream: (_, inputs) => ({ pitches: inputs.pitches.pipe(map(raise)) }),
    });`;
  writeFileSync(join(app, 'raise.js'), module);
  const words = ['run', 'song.wav', '--nodes', 'raise.js', '-p', 'examples/with-own-node.json'];
  expect(node(join(installed, manifest.bin.pitchpatch), ...words).stdout).toContain('A#3');
});
