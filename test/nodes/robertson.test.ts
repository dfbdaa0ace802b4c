import { describe, expect, it } from 'vitest';
import decay from '../../nodes/tracking/decay.ts';
import partialSubtraction from '../../nodes/tracking/partial-subtraction.ts';
import scaleFilter from '../../nodes/tracking/scale-filter.ts';
import { notesIn, outputsOf, pitchStream } from '../support/stages.ts';

const PAPER_HOP = { hop: 1024 };
const ROUND = { onPower: 0.5, onAmplitude: 0.5, offPower: 0.4, onRise: 2, startingAmplitude: 1, startingPower: 1 };
const FIXED = { prior: 10000, feedback: 0, medianRate: 0 };
const A2 = { 45: 2, 57: 1, 64: 0.6, 69: 0.4 };

const times = (factor, frame) => Object.fromEntries(Object.entries(frame).map(([midi, a]) => [midi, factor * a]));
const track = (frames, params = {}) =>
  outputsOf(partialSubtraction, { amplitudes: pitchStream(frames, PAPER_HOP) }, { ...ROUND, ...params });
const notesOf = async (frames, params = FIXED) => (await track(frames, params)).pitches.map(notesIn);
const weightsOf = (table, midi) => [...table.subarray(6 * midi, 6 * midi + 6)].map((w) => Number(w.toFixed(4)));

it('lets a missing note lose 20 % a frame, and a present one take its new amplitude', async () => {
  const { semitones } = await outputsOf(decay, { salience: pitchStream([{ 60: 1 }, {}, {}, { 60: 0.1 }], PAPER_HOP) });
  expect(semitones.map(({ salience }) => salience[60].toFixed(2))).toEqual(['1.00', '0.80', '0.64', '0.10']);
});

describe('partial subtraction', () => {
  it('sums the power by Eq. 1, and leaves the residual of Eq. 5', async () => {
    const { power, residual } = await track([{ ...A2, 57: 1.25 }], FIXED);
    expect(power[0].salience[45]).toBeCloseTo(2 + 0.5 * 1.25 + 0.3 * 0.6 + 0.2 * 0.4, 5);
    expect([45, 57, 64].map((midi) => residual[0].salience[midi].toFixed(2))).toEqual(['0.00', '0.25', '0.00']);
  });

  it('takes a note’s octave for a partial, unless it is louder than that explains', async () => {
    expect(await notesOf([A2])).toEqual([[45]]);
    expect(await notesOf([{ ...A2, 57: 3, 69: 1.4 }])).toEqual([[45, 57]]);
  });

  it('needs a partial, and not just a twelfth that the fifth explains', async () => {
    expect(await notesOf([{ 45: 2 }])).toEqual([[]]);
    expect(await notesOf([{ 45: 2, 64: 0.5 }])).toEqual([[45]]);
    expect(await notesOf([{ 45: 2, 52: 0.1, 64: 0.5 }])).toEqual([[]]);
  });

  it('needs a sudden rise, and ends a note when its power has fallen', async () => {
    const swell = Array.from({ length: 30 }, (_, at) => times(0.02 * 1.15 ** at, A2));
    expect((await notesOf(swell)).flat()).toEqual([]);
    expect(await notesOf([1, 0.2, 0.1].map((factor) => times(factor, A2)))).toEqual([[45], [45], []]);
  });

  it('averages observed weights over five semitones each way, and moves the medians by Eq. 4', async () => {
    const { weights, medians } = await track([{ 45: 2, 57: 1.8 }], { prior: 1, feedback: 0 });
    for (const midi of [40, 45, 50]) expect(weightsOf(weights[0], midi)).toEqual([1, 0.7, 0.15, 0.1, 0.075, 0.05]);
    for (const midi of [39, 51]) expect(weightsOf(weights[0], midi)).toEqual([1, 0.5, 0.3, 0.2, 0.15, 0.1]);
    expect(medians[0][2 * 45]).toBeCloseTo(0.8 * 1 + 0.2 * 2, 5);
    expect(medians[0][2 * 45 + 1]).toBeCloseTo(0.8 * 1 + 0.2 * 2.9, 5);
  });

  it('feeds the residual back until the weights fit a held note', async () => {
    const { weights } = await track(Array(60).fill({ 45: 2, 57: 1.4, 64: 0.2 }), { ...FIXED, feedback: 0.3 });
    for (const midi of [45, 48]) {
      const [, second, third] = weightsOf(weights.at(-1), midi);
      expect(Math.abs(second - 0.7)).toBeLessThan(0.01);
      expect(Math.abs(third - 0.1)).toBeLessThan(0.01);
    }
  });
});

it.each([
  ['D', 'major', [61, 62, 64, 66, 67, 69, 71]],
  ['A', 'minor-pentatonic', [60, 62, 64, 67, 69]],
])('filters notes to %s %s', async (tonic, scale, expected) => {
  const octave = Object.fromEntries(Array.from({ length: 12 }, (_, step) => [60 + step, 1]));
  expect(notesIn((await outputsOf(scaleFilter, { in: pitchStream([octave]) }, { tonic, scale })).out[0])).toEqual(
    expected,
  );
});
