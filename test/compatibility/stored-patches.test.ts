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

test('a version 1 patch with groups, feedback and a named outlet opens whole, and holds its note', async () => {
  const text = readFileSync(new URL('format-1/groups-and-feedback.json', import.meta.url), 'utf8');
  const patch = parsePatch(text);
  expect(JSON.parse(stringifyPatch({ ...patch }))).toEqual(JSON.parse(text));
  expect(checkPatch(patch)).toEqual([]);
  // The tone ends at 0.5 s, and what is fed back takes a dozen frames of 10 ms to fade.
  expect((await transcribe(patch)).notes).toMatchObject([{ midi: 69, offset: expect.closeTo(0.62, 2) }]);
});
