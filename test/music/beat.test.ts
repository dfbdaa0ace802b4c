import fc from 'fast-check';
import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { encodeOutput, findBeat, quantiseNotes } from '../../library/index.ts';
import { GRID_NAMES, GRIDS } from '../../music/beat.ts';
import { isRightTempo, metricalPiece, metricalPieces } from '../support/metrical-pieces.ts';
import { playMidi } from '../support/midi-player.ts';
import { note, rowsOf, someNotes } from '../support/notes.ts';

test('the first beat is found, also behind an upbeat and at a given tempo', () => {
  const { notes, firstBeat } = metricalPiece(3, 'chorale', 100);
  const withUpbeat = [
    note(firstBeat + 0.7, firstBeat + 0.95, 70),
    ...notes.map((each) => note(each.onset + 1, each.offset + 1, each.midi)),
  ];
  expect(findBeat(withUpbeat)).toEqual({ tempo: 100, firstBeat: expect.closeTo(firstBeat + 1, 2) });
  expect(findBeat(notes, 200)).toEqual({ tempo: 200, firstBeat: expect.closeTo(firstBeat, 2) });
  expect(findBeat(notes, 103)).toBeUndefined();
});

test('a long piece keeps its beat to the end', () => {
  const { notes } = metricalPiece(4, 'pop', 123.456, { seconds: 600 });
  const beat = findBeat(notes);
  expect(isRightTempo(beat.tempo, 123.456)).toBe(true);
  expect(quantiseNotes(notes, beat, { grid: '1/16' }).at(-1).onset).toBeCloseTo(notes.at(-1).written, 2);
});

test('no beat is invented for rubato, a change of tempo, random onsets or a few notes', () => {
  const scattered = Array.from({ length: 20 }, (_, seed) => {
    const random = seededRandom(1000 + seed);
    let time = 0;
    return Array.from({ length: 10 + 5 * seed }, () => note((time += 0.08 + 0.6 * random()), time + random(), 60));
  });
  const later = metricalPiece(2, 'waltz', 117).notes.map((each) => note(each.onset + 22, each.offset + 22, each.midi));
  const pieces = [
    ...metricalPieces(12, 900, { sway: 0.06 }).map(({ notes }) => notes),
    ...scattered,
    [...metricalPiece(1, 'waltz', 100).notes, ...later],
    [0, 1, 2].map((time) => note(time, time + 1, 60)),
    [],
  ];
  expect(pieces.flatMap((notes) => findBeat(notes) ?? [])).toEqual([]);
});

test('a quantised note lasts a step at least, and two on one step become one', () => {
  const notes = [note(0.98, 1.02, 60), note(1.05, 1.4, 60), note(1.6, 1.62, 60), note(1.34, 1.7, 64)];
  const beat = { tempo: 60, firstBeat: 0 };
  expect(rowsOf(quantiseNotes(notes, beat, { grid: '1/16' }))).toEqual([
    [1, 1.5, 60],
    [1.25, 1.75, 64],
    [1.5, 1.75, 60],
  ]);
  expect(rowsOf(quantiseNotes(notes.slice(3), beat, { grid: '1/8t' }))).toEqual([[1.333, 1.667, 64]]);
});

test('in a MIDI file, quantised notes fall on the sequencer’s steps and keep their seconds', () => {
  const beats = fc.record({
    tempo: fc.integer({ min: 100, max: 2400 }).map((tenths) => tenths / 10),
    firstBeat: fc.oneof(fc.integer({ min: -30, max: 30 }), fc.nat(3000)).map((milliseconds) => milliseconds / 1000),
  });
  const property = fc.property(someNotes, beats, fc.constantFrom(...GRID_NAMES), (played, beat, grid) => {
    const notes = quantiseNotes(played, beat, { grid });
    const bytes = encodeOutput({ notes, frames: [] }, 'mid', beat);
    const { header, tracks } = parseMidi(bytes);
    let [tick, barStart] = [0, 0];
    const timed = tracks[0].map((event) => ({ ...event, tick: (tick += event.deltaTime) }));
    for (const event of timed) if (event.type === 'timeSignature') barStart = event.tick;
    const steps = timed
      .filter(({ type }) => /^note/.test(type))
      .map((event) => ((event.tick - barStart) * GRIDS[grid]) / header.ticksPerBeat);
    expect(steps.filter((step) => !Number.isInteger(step))).toEqual([]);

    const heard = playMidi(bytes);
    expect(heard.beatsPerMinute).toBeCloseTo(beat.tempo, 2);
    const byPitch = (all) => all.toSorted((a, b) => a.midi - b.midi || a.onset - b.onset);
    for (const [at, { onset }] of byPitch(notes).entries()) {
      const allowed = onset < 60 / beat.tempo + 0.02 ? 0.021 : 0.001;
      expect(Math.abs(byPitch(heard.notes)[at].onset - onset)).toBeLessThan(allowed);
    }
  });
  fc.assert(property, { numRuns: 400 });
});
