// The files in format-*/ are as a release stored them, and are never edited.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkPatch, parsePatch, stringifyPatch, transcribe } from '../../library/index.ts';

test('a version 1 patch that uses every field opens whole, and finds its notes', async () => {
  const text = readFileSync(new URL('format-1/every-field.json', import.meta.url), 'utf8');
  const patch = parsePatch(text);
  expect(JSON.parse(stringifyPatch({ ...patch }))).toEqual(JSON.parse(text));
  expect(checkPatch(patch)).toEqual([]);
  const { notes } = await transcribe(patch);
  expect(notes.map(({ midi, onset }) => [midi, Math.round(onset)])).toEqual([
    [57, 0],
    [64, 1],
  ]);
});
