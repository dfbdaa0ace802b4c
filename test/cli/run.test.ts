import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import type { RunFlags } from '../../cli/commands/run/flags.ts';
import { checkPlaces, planOutputs } from '../../cli/commands/run/plan-outputs.ts';
import { decodeAudio } from '../../formats/audio/index.ts';
import { encodeOutput, FORMAT_NAMES, OUTPUT_FORMATS } from '../../formats/output/index.ts';
import { preset } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { UsageError } from '../../library/usage-error.ts';
import { floatWav, play, scratchFolders } from '../support/audio-files.ts';
import { need, projectRoot } from '../support/needs.ts';

const newFolder = scratchFolders();
vi.stubEnv('XDG_CACHE_HOME', newFolder());
const loader = pathToFileURL(join(projectRoot, 'node_modules/tsx/dist/loader.mjs')).href;
const COMMAND = ['--import', loader, join(projectRoot, 'cli/main.ts'), 'run', '-p', 'kraft-2015'];
const tone = (midi: number, seconds = 1) => play([{ midi, onset: 0.1, offset: 0.9 }], seconds, 16000);
const song = floatWav([tone(57)], 16000);

function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = newFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function run(cwd: string, args: string, options = {}) {
  return spawnSync(process.execPath, [...COMMAND, ...args.split(' ')], { cwd, encoding: 'utf8', ...options });
}

const filesIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

test('every format is what the library gives, and the table goes to standard output', async () => {
  const folder = folderWith({ '-é_#1.WAV': song });
  const { status, stdout, stderr } = run(
    folder,
    `--out-dir out -f ${FORMAT_NAMES.join()} --tempo 90 --bends -- -é_#1.WAV`,
  );
  expect([status, stdout, stderr]).toEqual([0, '', expect.stringMatching(/^"\.\/-é_#1.WAV": \d+ notes?; wrote .*\n$/)]);
  const result = await transcribe(preset('kraft-2015'), await decodeAudio(song));
  expect(result.notes.map(({ midi }) => midi)).toContain(57);
  for (const format of FORMAT_NAMES) {
    const written = readFileSync(join(folder, 'out', `-é_#1${OUTPUT_FORMATS[format].ending}`));
    expect(written).toEqual(Buffer.from(encodeOutput(result, format, { tempo: 90, bends: true })));
  }
  expect(run(folder, '-é_#1.WAV').stdout).toMatch(/^Onset \(s\).*\n[^]* A3 +57 +2\d\d\.\d\d /);
});

test('standard input is read, one channel is picked, and no copy stays behind', () => {
  const folder = newFolder();
  const input = floatWav([tone(57), tone(64)], 16000);
  const { status, stdout } = run(folder, '- --channel 2 -f json', {
    input,
    env: { ...process.env, TMPDIR: folder, TSX_DISABLE_CACHE: '1' },
  });
  const pitches = JSON.parse(stdout).notes.map(({ midi }: { midi: number }) => midi);
  expect([status, pitches.includes(64), pitches.includes(57)]).toEqual([0, true, false]);
  expect(filesIn(folder).filter((name) => name.startsWith('pitchpatch'))).toEqual([]);
});

test('bad files do not stop the rest and are listed at the end; inputs of one name keep their results apart', () => {
  const other = floatWav([tone(64)], 16000);
  const folder = folderWith({
    'in/bad.wav': 'text',
    'in/cut.wav': song.subarray(0, 32044),
    'in/x.wav': song,
    'in/disc/x.wav': song,
    'more/x.wav': other,
  });
  const { status, stderr } = run(folder, 'gone.wav in more --out-dir out -f csv');
  expect(status).toBe(1);
  expect(filesIn(join(folder, 'out'))).toEqual(['cut.csv', 'disc', 'disc/x.csv', 'in-x.csv', 'more-x.csv']);
  expect(readFileSync(join(folder, 'out/in-x.csv'), 'utf8')).toContain(',A3,');
  expect(readFileSync(join(folder, 'out/more-x.csv'), 'utf8')).toContain(',E4,');
  expect(stderr.match(/^warning: "in\/cut.wav" is cut short at 0.50 s of 1.00 s/gm)).toHaveLength(1);
  expect(stderr).toMatch(/2 of 6 inputs failed:\n.*"gone.wav".*\n.*"in\/bad.wav" is not audio.*\n$/);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('wrong usage has status 2', () => {
  const folder = folderWith({ 'a.wav': song });
  expect(run(folder, 'a.wav -f pdf')).toMatchObject({ status: 2, stderr: expect.stringContaining('Choose from: mid') });
  expect(run(folder, 'a.wav -o a.wav -f mid')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('overwrite'),
  });
  expect(readFileSync(join(folder, 'a.wav'))).toEqual(song);
});

describe('refused before any work', () => {
  const folder = folderWith({ 'a.wav': song, 'b.csv': song, 'patch.json': '{}' });
  const at = (name: string) => join(folder, name);
  symlinkSync(at('a.wav'), at('soft.mid'));
  linkSync(at('a.wav'), at('hard.mid'));
  symlinkSync(at('new.mid'), at('dangling.mid'));

  test.for<[string, string[], RunFlags]>([
    ['would overwrite the input', ['a.wav'], { output: [at('soft.mid')] }],
    ['would overwrite the input', ['a.wav'], { output: [at('hard.mid')] }],
    ['would overwrite the input', ['a.wav'], { output: [at('patch.json')], patch: at('patch.json') }],
    ['would overwrite the input', ['a.wav', 'b.csv'], { outDir: folder, format: ['csv'] }],
    ['are the same file', ['a.wav'], { output: [at('new.mid'), at('dangling.mid')] }],
    ['-o takes one recording', ['a.wav', 'b.csv'], { output: ['x.mid'] }],
    ['takes one recording', ['a.wav', 'b.csv'], { format: ['csv'] }],
    ['Standard output takes one format', ['a.wav'], { format: ['csv', 'mid'] }],
    ['use --out-dir', ['a.wav'], { output: ['out/'], format: ['csv'] }],
    ['does not tell the format', ['a.wav'], { output: ['x.txt'] }],
    ['does not agree with -f csv', ['a.wav'], { output: ['x.mid'], format: ['csv'] }],
  ])('%$: %s', ([message, names, flags]) => {
    const inputs = names.map((name) => ({ path: at(name), name }));
    const plan = () => checkPlaces(planOutputs(inputs, flags), flags, []);
    expect(plan).toThrow(UsageError);
    expect(plan).toThrow(message);
  });
});

describe('no half-written file stays behind', () => {
  const long = floatWav([tone(57, 40)], 16000);
  const start = (cwd: string, args: string) => spawn(process.execPath, [...COMMAND, ...args.split(' ')], { cwd });

  test('after a full disk', (context) => {
    need(context, existsSync('/dev/full'), '/dev/full');
    const folder = folderWith({ 'a.wav': song, 'a.mid': 'old' });
    const { status, stderr } = run(folder, 'a.wav -o a.mid -o a.f0.txt -o /dev/full -f csv');
    expect([status, stderr]).toEqual([1, 'error: Cannot write "/dev/full": the disk is full.\n']);
    expect([filesIn(folder), readFileSync(join(folder, 'a.mid'), 'utf8')]).toEqual([['a.mid', 'a.wav'], 'old']);
  });

  test.for(['SIGINT', 'SIGTERM'] as const)('after %s', async (signal) => {
    const folder = folderWith({ 'a.wav': long, 'a.mid': 'old' });
    const child = start(folder, 'a.wav -o a.mid -o a.f0.txt -o - -f f0');
    await once(child.stdout, 'data');
    expect(filesIn(folder)).toHaveLength(4);
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect([filesIn(folder), readFileSync(join(folder, 'a.mid'), 'utf8')]).toEqual([['a.mid', 'a.wav'], 'old']);
  });

  test('after a closed pipe, which lets the files be finished', async () => {
    const folder = folderWith({ 'a.wav': floatWav([tone(57, 5)], 16000) });
    const child = start(folder, 'a.wav -o a.f0.txt -o - -f f0');
    child.stdout.destroy();
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(filesIn(folder)).toEqual(['a.f0.txt', 'a.wav']);
    expect(parseFloat(readFileSync(join(folder, 'a.f0.txt'), 'utf8').trimEnd().split('\n').at(-1)!)).toBeCloseTo(5, 1);
  });
});
