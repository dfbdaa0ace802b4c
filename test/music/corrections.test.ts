import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCorrections, stringifyCorrections } from '../../formats/corrections.ts';
import { applyCorrections, correctFrames, nearMisses, NO_CORRECTIONS, replaceNotes } from '../../music/corrections.ts';
import { note, rowsOf, someNotes } from '../support/notes.ts';

const without = (found, at: number, ...come) =>
  replaceNotes(NO_CORRECTIONS, [applyCorrections(found, NO_CORRECTIONS)[at]], come);

test('deleting a note takes that note and no other, also after a trip through the file', () => {
  const property = fc.property(someNotes, fc.nat(), (found, pick) => {
    fc.pre(found.length > 0);
    const at = pick % found.length;
    const stored = parseCorrections(
      stringifyCorrections({ ...without(found, at), recording: { name: '', seconds: 9 } }),
    );
    expect(rowsOf(applyCorrections(found, stored))).toEqual(rowsOf(found.toSpliced(at, 1)));
  });
  fc.assert(property);
});

test('whatever is added, no pitch sounds twice, and the last note added is there as it was given', () => {
  const property = fc.property(someNotes, someNotes, someNotes, (found, first, second) => {
    const added = [...first, ...second];
    const notes = applyCorrections(found, { removed: [], added });
    const overlaps = (a, b) => a !== b && a.midi === b.midi && a.onset < b.offset - 0.002 && b.onset < a.offset - 0.002;
    expect(notes.filter((a) => notes.some((b) => overlaps(a, b)))).toEqual([]);
    expect(rowsOf(notes)).toEqual(expect.arrayContaining(rowsOf(added.slice(-1))));
  });
  fc.assert(property);
});

describe('over another result', () => {
  const deleted = without([note(1, 1.3, 72)], 0);

  test.each([
    ['a little earlier and much longer', [note(0.95, 2, 72)]],
    ['a little later', [note(1.06, 1.4, 72)]],
    ['in two pieces', [note(1, 1.12, 72), note(1.15, 1.32, 72)]],
  ])('a deleted note stays away where it comes %s', (_, found) => {
    expect(applyCorrections(found, deleted)).toEqual([]);
  });

  test.each([
    ['the next note at that pitch', note(1.25, 2, 72)],
    ['a long note that passes through', note(0, 3, 72)],
    ['its neighbour', note(1, 1.3, 73)],
  ])('%s is not deleted with it', (_, other) => {
    expect(rowsOf(applyCorrections([other], deleted))).toEqual(rowsOf([other]));
  });

  test('an added note is not doubled when the patch comes to find it, and takes its bends', () => {
    const contour = [{ time: 1.03, hz: 260 }, { time: 1.2, hz: 265 }]; // prettier-ignore
    const notes = applyCorrections([note(1.03, 1.7, 60, { contour })], { removed: [], added: [note(1, 1.5, 60)] });
    expect(notes).toMatchObject([{ onset: 1, offset: 1.5, isAdded: true }]);
    expect(notes[0].contour.map(({ hz }) => hz)).toEqual([260, 260, 265]);
  });
});

test('deleting an added note does not bring back the found one under it', () => {
  const [found, added] = [[note(1, 2, 60)], { removed: [], added: [note(1.02, 2, 60)] }];
  expect(applyCorrections(found, replaceNotes(added, applyCorrections(found, added), []))).toEqual([]);
});

test('a note that is moved across another leaves it there', () => {
  const found = [note(1, 2, 60), note(1, 2, 61)];
  const halfway = without(found, 0, note(1, 2, 61));
  const moved = replaceNotes(halfway, applyCorrections(found, halfway), [note(1, 2, 62)]);
  expect(applyCorrections(found, moved).map(({ midi }) => midi)).toEqual([61, 62]);
});

test('a near miss is neither a note that is there nor one that was deleted', () => {
  const found = [note(0, 1, 60), note(1, 2, 72)];
  const corrections = without(found, 1);
  const eager = [note(0, 1.2, 60), note(1, 2, 72), note(2, 3, 64)];
  expect(nearMisses(eager, applyCorrections(found, corrections), corrections)).toEqual([eager[2]]);
});

test('frames follow a moved note, and keep what was measured elsewhere', () => {
  const pitch = (midi) => ({ midi, hz: 8 * midi, salience: 0.7 });
  const frames = [0, 1, 2, 3].map((time) => ({ time, pitches: time < 2 ? [pitch(50), pitch(61)] : [pitch(50)] }));
  const found = [note(0, 4, 50), note(0, 2, 61)];
  const corrected = correctFrames(frames, found, without(found, 1, note(1, 3, 69)));
  expect(corrected.map(({ pitches }) => pitches.map(({ hz }) => hz))).toEqual([[400], [400, 440], [400, 440], [400]]);
});

describe('the file', () => {
  const text = readFileSync(
    new URL('../compatibility/corrections-1/every-field.corrections.json', import.meta.url),
    'utf8',
  );

  test('of version 1 opens whole, also as UTF-16, and is saved as it was', () => {
    const file = parseCorrections(Buffer.from(`\uFEFF${text}`, 'utf16le'));
    expect(file.beat).toEqual({ tempo: 96.5, firstBeat: 0.412 });
    expect(file.added).toEqual([{ onset: 2, offset: 2.5, midi: 60, hz: 261.9, velocity: 74, confidence: 1 }]);
    expect(stringifyCorrections(file)).toBe(text);
  });

  test.each([
    ['"version": 1', '"version": 2', 'format version 2, but this pitchpatch reads up to version 1'],
    ['-corrections', '', 'These are not corrections'],
    [
      '"midi": 72',
      '"midi": 172',
      'At line 7, column 45: "removed.0.midi" must be a MIDI number from 0 to 127, but is 172.',
    ],
    ['"offset": 1.35', '"offset": 1', '"removed.0" must not end before it starts'],
    ['"velocity"', '"velocty"', '"added.0.velocty" is no field of this format'],
    ['"tempo": 96.5, ', '', '"beat.tempo" is missing'],
  ])('is refused with the cause where %s becomes %s', (old, changed, message) => {
    expect(() => parseCorrections(text.replace(old, changed))).toThrow(message);
  });
});
