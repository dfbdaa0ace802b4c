import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../library/index.ts';
import { scratchFolder } from '../support/command.ts';
import { contentsOf } from '../support/corpus.ts';
import { digestOf, freezeRelease, PIECE, RELEASES, weightsOf } from './release.ts';

const { checkPatch, parsePatch, stringifyPatch, synthesise, transcribe, withSettings } = library;
const read = (...path: string[]) => readFileSync(join(RELEASES, ...path), 'utf8');

/** Allows for rounding, which differs between engines and kernels, but not for a note that moves by a frame. */
async function expectNotes(text: string, frozen: string) {
  const { notes } = await transcribe(parsePatch(text), synthesise(PIECE).audio);
  const expected = JSON.parse(frozen);
  expect(notes.map(({ midi }) => midi).sort()).toEqual(expected.map(({ midi }) => midi).sort());
  for (const note of expected) {
    const isSame = ({ onset, offset, midi, hz, velocity, confidence }) =>
      midi === note.midi &&
      Math.abs(onset - note.onset) < 0.002 &&
      Math.abs(offset - note.offset) < 0.002 &&
      Math.abs(1200 * Math.log2(hz / note.hz)) < 1 &&
      Math.abs(velocity - note.velocity) <= 1 &&
      Math.abs(confidence - note.confidence) < 0.01;
    expect(
      notes.some(isSame),
      `${JSON.stringify(note)} among ${JSON.stringify(notes.map((each) => ({ ...each, contour: undefined })))}`,
    ).toBe(true);
  }
}

describe.each(readdirSync(RELEASES))('release %s', (version) => {
  test.each(readdirSync(join(RELEASES, version, 'patches')))(
    '%s opens whole, and gives the same notes',
    async (file) => {
      const text = read(version, 'patches', file);
      expect(JSON.parse(stringifyPatch({ ...parsePatch(text) }))).toEqual(JSON.parse(text));
      expect(checkPatch(parsePatch(text))).toEqual([]);
      await expectNotes(text, read(version, 'notes', file));
    },
  );

  test.each(Object.entries(JSON.parse(read(version, 'models.json'))))(
    'the model %s is unchanged',
    async (model, digest) => {
      expect(digestOf(await weightsOf(model))).toBe(digest);
    },
  );
});

test('version 1 weights inside a patch, as training saves them, give the notes that they gave', async () => {
  const settings = { 'network.model': await weightsOf('transcribe-1') };
  const trained = withSettings(parsePatch(read('0.1.0/patches/transcribe.json')), settings);
  await expectNotes(stringifyPatch(trained), read('0.1.0/notes/transcribe.json'));
});

const releases = scratchFolder();

test('freezing adds a release, and never rewrites one', async () => {
  await freezeRelease('1.0.0', { ...library, presetNames: ['peak-threshold'] }, releases);
  const frozen = contentsOf(releases);
  expect(Object.keys(frozen)).toHaveLength(3);
  await expect(freezeRelease('1.0.0', library, releases)).rejects.toThrow('frozen already');
  await expect(freezeRelease('0.10.0', library, releases)).rejects.toThrow('comes before 1.0.0');
  await expect(freezeRelease('../1.0.0', library, releases)).rejects.toThrow('Give the new version');
  expect(contentsOf(releases)).toEqual(frozen);
});
