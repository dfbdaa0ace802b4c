import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { editPatch, edits, preset, presetNames, stringifyPatch, synthesise } from '../../cli/library.ts';
import { encodeWav } from '../../formats/audio/wav-writer.ts';
import { pitchpatch, scratchFolder } from '../support/command.ts';
import { projectRoot } from '../support/needs.ts';

const folder = scratchFolder();
const run = (...words) => pitchpatch(words, folder);
const save = (name, ...changes) =>
  writeFileSync(join(folder, name), stringifyPatch(editPatch(preset('kraft-2015'), ...changes)));
const namesIn = (csv) => new Set(csv.match(/\b[A-G]#?\d\b/g));

beforeAll(async () => {
  writeFileSync(join(folder, 'song.wav'), await encodeWav(synthesise({ score: '0 0.6 A3 A4' }).audio));
  for (const file of ['drop-octaves.js', 'with-own-node.json'])
    copyFileSync(join(projectRoot, 'examples', file), join(folder, file.replace(/\.js$/, '.mjs')));
  writeFileSync(join(folder, 'empty.mjs'), 'export const nothing = 1;');
  writeFileSync(join(folder, 'broken.json'), '{\n  "format" "pitchpatch" }');
  save('unknown.json', edits.replaceNode('tonalness', 'tonalnes'));
  save('mistyped.json', edits.connect('frames.frames', 'peaks.spectrum'));
  save('cycle.json', edits.connect('whiten.spectrum', 'tonalness.spectrum'));
  save('cut.json', edits.disconnect('acf.spectrum'));
  save('loose.json', edits.addNode('spare', 'window'));
});

test('presets lists each preset, and prints one that check accepts', () => {
  const { stdout } = run('presets');
  for (const name of presetNames) expect(stdout).toContain(`  ${name} `);
  writeFileSync(join(folder, 'mine.json'), run('presets', 'kraft-2015').stdout);
  expect(run('check', 'mine.json', '--set', 'frames.size=2048').stdout).toMatch(/valid[^]*Latency: 23\.2 ms/);
});

test('nodes lists and explains, a user’s nodes too', () => {
  expect(run('nodes', '--nodes', 'drop-octaves.mjs').stdout).toMatch(/drop-octaves +Removes a pitch/);
  expect(run('nodes', 'frame').stdout).toMatch(/hop +\[default 1024; 16 to 65536 samples/);
});

test('the example node runs from a module, and its parameter can be set', () => {
  const withRatio = (ratio) =>
    namesIn(
      run(
        'run',
        'song.wav',
        '-f',
        'csv',
        '-p',
        'with-own-node.json',
        '--nodes',
        'drop-octaves.mjs',
        '--set',
        `octaves.ratio=${ratio}`,
      ).stdout,
    );
  expect([...withRatio(0)]).toEqual(expect.arrayContaining(['A3', 'A4']));
  expect([withRatio(10).has('A3'), withRatio(10).has('A4')]).toEqual([true, false]);
});

test('a loose node is a warning, not an error', () => {
  expect(run('check', 'loose.json')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('warning: Node "spare"'),
  });
  expect(run('run', 'song.wav', '-p', 'loose.json').status).toBe(0);
});

test.each([
  ['check unknown.json', 1, 'Node "tonalness" has the unknown type "tonalnes". Did you mean "tonalness"?'],
  ['check mistyped.json', 1, '"peaks.spectrum" takes spectrum, but "frames.frames" gives frames'],
  ['check cycle.json', 1, 'tonalness → peaks → whiten → tonalness'],
  ['check broken.json', 1, 'broken.json: Syntax error at line 2, column 12'],
  ['check song.wav', 1, 'song.wav: '],
  ['check missing.json', 1, 'there is no such file'],
  ['check kraft2015', 1, 'Did you mean "kraft-2015"?'],
  ['run song.wav -p cut.json', 1, 'Node "acf" (generalised-acf): input "spectrum" needs a wire'],
  ['run song.wav -p kraft-2015 --set frames.size=3', 1, 'from 32 to 65536 samples, but is 3'],
  ['run song.wav -p kraft-2015 --set peaks.minHz=13000', 1, '"minHz" (13000) must not be above "maxHz" (12000)'],
  ['run song.wav -p with-own-node.json', 1, 'unknown type "drop-octaves"'],
  ['run song.wav --nodes empty.mjs', 1, 'its default export must be a node'],
  ['run song.wav --set size', 2, '--set takes node.param=value'],
  ['nodes fram', 1, 'Did you mean "frame"?'],
  ['chek x', 2, 'Did you mean check?'],
])('%s fails with status %i and one message', (line, status, message) => {
  const result = run(...line.split(' '));
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(result.stderr.match(/error:/g)).toHaveLength(1);
  expect(result.stderr).not.toMatch(/\n\s+at |PITCHPATCH_DEBUG/);
});
