import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findInputs } from '../../cli/commands/run/find-inputs.ts';
import { outputStems } from '../../cli/commands/run/output-names.ts';
import { floatWav, scratchFolders } from '../support/audio-files.ts';

const newFolder = scratchFolders();

function stemsOf(paths: string[]) {
  const inputs = paths.map((path) => ({ path, name: basename(path) }));
  const stems = outputStems(inputs);
  return inputs.map((input) => stems.get(input)!);
}

test('a folder gives its audio by ending or by content, from every subfolder, once', () => {
  const folder = newFolder();
  const wav = floatWav([new Float32Array(1)], 8000);
  const files = { 'B.WAV': wav, 'sub/take': wav, 'broken.mp3': 'x', '._B.WAV': 'x', 'a.f0.txt': '0', 'a.mid': 'MThd' };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  symlinkSync(folder, join(folder, 'sub', 'loop'));
  const { inputs, failures } = findInputs([folder, join(folder, 'B.WAV')]);
  expect([inputs.map(({ name }) => name), failures]).toEqual([['B.WAV', 'broken.mp3', 'sub/take'], []]);
});

test('a folder with no audio is a failure', () => {
  expect(findInputs([newFolder()]).failures).toMatchObject([{ message: expect.stringContaining('holds no audio') }]);
});

test('inputs of one name are told apart by ending, by folder, or at last by number', () => {
  expect(stemsOf(['a/op.1.wav', 'a/x.wav', 'a/x.flac'])).toEqual(['op.1', 'x.wav', 'x.flac']);
  expect(stemsOf(['a/x.wav', 'b/X.wav'])).toEqual(['a-x', 'b-X']);
  expect(stemsOf(['a/cd/x.wav', 'b/cd/x.wav', 'x-1.wav'])).toEqual(['x-2', 'x-3', 'x-1']);
});

test('no two inputs ever share a name', () => {
  const path = fc
    .tuple(
      fc.constantFrom('a', 'b', 'c/a'),
      fc.constantFrom('x', 'X', 'a-x', 'x-1', 'x.wav', 'é', 'e\u0301'),
      fc.constantFrom('', '.wav', '.mp3'),
    )
    .map(([folder, stem, ending]) => `${folder}/${stem}${ending}`);
  fc.assert(
    fc.property(fc.uniqueArray(path, { maxLength: 30, size: 'max' }), (paths) => {
      expect(new Set(stemsOf(paths).map((stem) => stem.normalize().toLowerCase())).size).toBe(paths.length);
    }),
  );
});
