import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { MelodyPath, REST } from '../../music/melody-path.ts';
import { judgeSeries, reachOf } from '../../music/onset-series.ts';
import doubtTwelfths from '../../nodes/tracking/doubt-twelfths.ts';
import findRepeats from '../../nodes/tracking/find-repeats.ts';
import poolNeighbours from '../../nodes/tracking/pool-neighbours.ts';
import trackMelody from '../../nodes/tracking/track-melody.ts';
import trackNotes from '../../nodes/tracking/track-notes.ts';
import { dataOf, runNode, streamOf } from '../support/harness.ts';
import { course, likelihoods, onsetsAt } from '../support/likelihoods.ts';
import { hzOf } from '../support/sounds.ts';

async function track(node, courses, onsets, params = {}) {
  const semitones = likelihoods(courses);
  const outputs = await runNode(node, { semitones, onsets: onsetsAt(semitones.packets.length, onsets) }, params);
  const events = dataOf(outputs.notes);
  const notes = events.filter(({ type }) => type === 'noteOff').sort((a, b) => a.onset - b.onset || a.midi - b.midi);
  const rows = notes.map(({ midi, onset, offset }) => [midi, Number(onset.toFixed(3)), Number(offset.toFixed(3))]);
  return { events, notes, rows, pitches: dataOf(outputs.pitches) };
}

/** Notes of random pitch, time, length and likelihood. */
function jumble(seed) {
  const random = seededRandom(seed);
  const [courses, onsets] = [{}, []];
  for (let count = 0; count < 25; count++) {
    const [midi, start, length] = [50 + 8 * random(), 150 * random(), 3 + 50 * random()].map(Math.floor);
    (courses[midi] ??= new Array(200).fill(0)).fill(0.3 + 0.7 * random(), start, start + length);
    if (random() < 0.8) onsets.push([start, midi, 0.3 + 0.7 * random()]);
  }
  return [courses, onsets];
}

function expectAtMost(voices, { events, notes, pitches }) {
  for (const { onset, offset } of notes) {
    expect(offset - onset).toBeGreaterThan(0.05 - 1e-6);
    expect(notes.filter((other) => other.onset <= onset && other.offset > onset + 1e-9).length).toBeLessThanOrEqual(
      voices,
    );
  }
  const sounding = new Set();
  for (const { type, midi } of events) {
    expect(sounding.has(midi)).toBe(type === 'noteOff');
    if (!sounding.delete(midi)) sounding.add(midi);
    expect(sounding.size).toBeLessThanOrEqual(voices);
  }
  expect(sounding.size).toBe(0);
  expect(Math.max(...pitches.map(({ length }) => length))).toBeLessThanOrEqual(voices);
}

test('pool-neighbours adds up a sound between two semitones, and leaves a cluster alone', async () => {
  const semitones = likelihoods({ 60: [0.5], 61: [0.4], 70: [0.5], 71: [0.4] }, (midi) =>
    hzOf(midi < 62 ? 60.5 : midi),
  );
  const [{ salience }] = dataOf((await runNode(poolNeighbours, { semitones })).semitones);
  expect([60, 61, 70, 71].map((midi) => salience[midi])).toEqual(
    [0.9, 0.4, 0.5, 0.4].map((each) => expect.closeTo(each)),
  );
});

test.each([
  ['an even series', [10, 26, 43, 59], [0.4, 0.8, 0.8, 0.8]],
  ['two alone', [10, 26], [0.4, 0.4]],
  ['an uneven series', [10, 20, 43, 53], [0.4, 0.4, 0.4, 0.4]],
  ['a slow series', [10, 40, 70, 100], [0.4, 0.4, 0.4, 0.4]],
])('find-repeats raises the repeats of a fast, even series only: %s', async (_, peaks, expected) => {
  const likelihood = likelihoods({ 60: Array.from({ length: 110 }, (_, at) => (peaks.includes(at) ? 0.4 : 0.1)) });
  const frames = dataOf((await runNode(findRepeats, { likelihood })).likelihood);
  expect(peaks.map((at) => frames[at].salience[60])).toEqual(expected.map((height) => expect.closeTo(height)));
});

describe('find-repeats with a spectrum', () => {
  const format = { bins: 1025, fftSize: 2048, frameSize: 2048, windowMean: 0.5, gain: 1 };
  const peaks = [10, 26, 42, 58, 74];

  /** The note starts at the first peak, and its level has a trough of `depth` dB at each later one. */
  async function judged(height, depth, { at = peaks, narrowness = 1, stroke = 0 } = {}) {
    const hump = (frame) => Math.max(...at.map((peak) => height * (1 - Math.abs(frame - peak) / 3)), 0);
    const likelihood = likelihoods({ 60: Array.from({ length: 100 }, (_, frame) => hump(frame)) });
    const spectra = likelihood.packets.map((_, frame) => {
      const magnitudes = new Float32Array(1025);
      const decibels = -depth * Math.abs(Math.cos((Math.PI * (frame - 10)) / 16)) ** (2 * narrowness);
      if (frame >= 10) magnitudes[Math.floor((hzOf(60) * 2048) / 44100)] = 10 ** (decibels / 20);
      const sinceStroke = ((frame + 6) % 16) / 16;
      if (frame >= 10)
        magnitudes[Math.floor((7 * hzOf(60) * 2048) / 44100)] = 0.01 * 10 ** ((-stroke * sinceStroke) / 20);
      return magnitudes;
    });
    const spectrum = streamOf('spectrum', spectra, format);
    return dataOf((await runNode(findRepeats, { likelihood, spectrum })).likelihood).map(
      ({ salience }) => salience[60],
    );
  }

  test.each([0.4, 0.9])('removes the shallow pulses of a vibrato, at %f, but keeps its attack', async (height) => {
    const course = await judged(height, 4.5);
    expect(course[10]).toBeCloseTo(height);
    expect(Math.max(...course.slice(13))).toBeLessThan(0.15);
  });

  test.each([
    ['raises faint onsets whose level dips in notches', 0.4, 3, { narrowness: 8 }, 0.8],
    ['leaves faint onsets in a deep, round tremolo', 0.4, 8, { narrowness: 0.8 }, 0.4],
    ['leaves clear onsets whose level dips deeply', 0.9, 5.5, {}, 0.9],
    ['leaves strokes that raise a high partial and hardly the level', 0.9, 1, { stroke: 30 }, 0.9],
  ])('%s', async (_, height, depth, shape, expected) => {
    const course = await judged(height, depth, shape);
    for (const peak of peaks.slice(1)) expect(course[peak]).toBeCloseTo(expected);
  });

  test('leaves a shallow onset that is in no series, such as a soft stroke on a ringing string', async () => {
    expect((await judged(0.9, 1, { at: [10, 58] }))[58]).toBeCloseTo(0.9);
  });
});

test.each([6, 12, 25, 50])('judging a series of period %i reads no further than it declares', (longest) => {
  const settings = { threshold: 0.15, strength: 0.8, depth: 5, shortest: 4, longest, quick: 2 };
  let furthest = 0;
  const noting = (value) => (offset) => ((furthest = Math.max(furthest, Math.abs(offset))), value(offset));
  for (let step = longest; step <= 1.2 * longest; step++)
    for (let shift = -4; shift <= 4; shift++) {
      const likelihood = noting((offset) => 0.5 + 0.3 * Math.cos((2 * Math.PI * (offset + shift)) / step));
      const level = noting((offset) => 1000 + offset);
      judgeSeries({ likelihood, level, partials: level }, settings);
    }
  expect(furthest).toBeGreaterThan(2 * longest);
  expect(furthest).toBeLessThanOrEqual(reachOf(settings));
});

test('doubt-twelfths divides the odds of a twelfth above a very low note, and of no other', async () => {
  const semitones = likelihoods({ 30: [1, 0.5, 0], 49: [0.8, 0.8, 0.8], 42: [0.8, 0.8, 0.8], 61: [0.8, 0.8, 0.8] });
  const frames = dataOf((await runNode(doubtTwelfths, { semitones }, { doubt: 4 })).semitones);
  const oddsOf = (midi) => frames.map(({ salience }) => expect.closeTo(salience[midi] / (1 - salience[midi]), 4));
  expect([4 / 5, 4 / 3, 4]).toEqual(oddsOf(49));
  for (const midi of [42, 61]) expect([4, 4, 4]).toEqual(oddsOf(midi));
});

test('track-notes believes a faint onset only if its note lasts and is likely, and keeps its time', async () => {
  const [brief, held] = [course([10, 0], [4, 0.9], [26, 0]), course([10, 0], [20, 0.9], [10, 0])];
  const courses = { 50: brief, 55: brief, 60: held, 65: held.map((value) => value / 2) };
  const onsets = [
    [10, 50, 0.9],
    [10, 55, 0.3],
    [10, 60, 0.3],
    [10, 65, 0.3],
  ];
  const startsWith = async (sureThreshold) =>
    (await track(trackNotes, courses, onsets, { shortestNote: 0, sureThreshold })).rows.map((row) => row.slice(0, 2));
  expect(await startsWith(0)).toEqual([50, 55, 60, 65].map((midi) => [midi, 0.1]));
  expect(await startsWith(0.7)).toEqual([50, 60].map((midi) => [midi, 0.1]));
});

describe('the voices of track-notes', () => {
  test('drop the weakest note of a chord whole, although it comes first and is strongest for a moment', async () => {
    const courses = {
      48: course([12, 0], [50, 0.9], [8, 0]),
      55: course([12, 0], [50, 0.9], [8, 0]),
      60: course([10, 0], [30, 0.6], [5, 1], [25, 0.6]),
    };
    const { rows } = await track(
      trackNotes,
      courses,
      [
        [10, 60, 0.9],
        [12, 48, 0.9],
        [12, 55, 0.9],
      ],
      { voices: 2 },
    );
    expect(rows).toEqual([
      [48, 0.12, 0.615],
      [55, 0.12, 0.615],
    ]);
  });

  test('end a note that rings on where the next one starts', async () => {
    const courses = { 60: course([5, 0], [30, 0.9], [45, 0.4]), 64: course([35, 0], [30, 0.9], [15, 0]) };
    const { rows } = await track(
      trackNotes,
      courses,
      [
        [5, 60, 0.9],
        [35, 64, 0.9],
      ],
      { voices: 1 },
    );
    expect(rows).toEqual([
      [60, 0.05, 0.35],
      [64, 0.35, 0.645],
    ]);
  });

  test('are never exceeded, and change nothing where there are enough', () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(),
        fc.integer({ min: 1, max: 3 }),
        fc.constantFrom(0, 0.3),
        async (seed, voices, lookAhead) => {
          expectAtMost(voices, await track(trackNotes, ...jumble(seed), { voices, lookAhead }));
          const [free, roomy] = await Promise.all(
            [0, 32].map((voices) => track(trackNotes, ...jumble(seed), { voices })),
          );
          expect(roomy.rows).toEqual(free.rows);
        },
      ),
      { numRuns: 25 },
    ));
});

describe('track-melody', () => {
  test('finds the path that trying every path finds', () =>
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = seededRandom(seed);
        const scores = () =>
          new Float32Array(128)
            .fill(-Infinity)
            .fill(2 * random() - 1, 60, 61)
            .fill(2 * random() - 1, 61, 62);
        const frames = Array.from({ length: 5 }, () => [scores(), scores()]);
        const gain = (at, before, { state, starts }) =>
          !starts && state !== before
            ? -Infinity
            : state === REST
              ? 0
              : frames[at][0][state] + (starts ? frames[at][1][state] : 0);
        const moves = [60, 61, REST].flatMap((state) => [true, false].map((starts) => ({ state, starts })));
        const best = (at, before) =>
          at === frames.length
            ? 0
            : Math.max(...moves.map((move) => gain(at, before, move) + best(at + 1, move.state)));
        const path = new MelodyPath(frames.length);
        for (const frame of frames) path.push(...frame);
        const steps = frames.map(() => path.decide());
        expect(steps.reduce((sum, step, at) => sum + gain(at, steps[at - 1]?.state ?? REST, step), 0)).toBeCloseTo(
          best(0, REST),
          9,
        );
      }),
      { numRuns: 30 },
    ));

  test('keeps one note through a scoop and a drift, and its pitches follow both', async () => {
    const courses = {
      59: course([10, 0], [6, 0.95], [64, 0]),
      60: course([16, 0], [30, 0.95], [12, 0], [12, 0.95], [10, 0]),
      61: course([46, 0], [12, 0.95], [22, 0]),
    };
    const { rows, pitches } = await track(trackMelody, courses, [[10, 59, 0.9]]);
    expect(rows).toEqual([[60, 0.1, 0.695]]);
    expect([12, 30, 50].map((at) => pitches[at][0].hz)).toEqual([59, 60, 61].map((midi) => expect.closeTo(hzOf(midi))));
  });

  test('starts a new note at a syllable on the same pitch, and at a slurred step', async () => {
    const courses = { 60: course([5, 0], [60, 0.95], [55, 0]), 64: course([65, 0], [50, 0.95], [5, 0]) };
    const { rows } = await track(trackMelody, courses, [
      [5, 60, 0.9],
      [20, 60, 0.15],
      [35, 60, 0.8],
    ]);
    expect(rows).toEqual([
      [60, 0.05, 0.345],
      [60, 0.35, 0.645],
      [64, 0.645, 1.145],
    ]);
  });

  test('never gives two notes at once', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(), fc.constantFrom(0, 0.5), async (seed, lookAhead) => {
        const result = await track(trackMelody, ...jumble(seed), { lookAhead });
        expect(result.notes.length).toBeGreaterThan(0);
        expectAtMost(1, result);
      }),
      { numRuns: 25 },
    ));
});
