import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import arithmetic from '../../nodes/glue/arithmetic.ts';
import retime from '../../nodes/glue/retime.ts';
import { asSemitones } from '../../nodes/salience/as-semitones.ts';
import normaliseSalience from '../../nodes/salience/normalise-salience.ts';
import strongest from '../../nodes/salience/strongest.ts';
import hmmTracking from '../../nodes/tracking/hmm-tracking.ts';
import pitchRange from '../../nodes/tracking/pitch-range.ts';
import smooth from '../../nodes/tracking/smooth.ts';
import { runNode, streamOf } from '../support/harness.ts';
import { chord, constantOf, midiToHz, notesIn, outputsOf, pitchStream } from '../support/stages.ts';

const course = (saliences: number[]) => pitchStream(saliences.map((salience) => ({ 60: salience })));

describe('retime', () => {
  const counting = (first, length, format) => ({
    ...streamOf('value', [], format),
    packets: Array.from({ length }, (_, at) => ({ index: first + at, data: first + at })),
  });

  it('gives each frame of the clock the nearest frame, wherever the two start and end', async () => {
    const clocked = fc.record({
      first: fc.nat(5),
      length: fc.integer({ min: 1, max: 20 }),
      hop: fc.constantFrom(256, 409, 1024),
      sampleRate: fc.constantFrom(16000, 44100),
    });
    const check = async (...sides) => {
      const [from, clock] = sides.map(({ first, length, ...format }) => counting(first, length, format));
      const { out } = await runNode(retime, { in: from, clock });
      expect(out.format).toEqual(clock.format);
      expect(out.packets.map(({ index }) => index)).toEqual(clock.packets.map(({ index }) => index));
      for (const { index, data } of out.packets) {
        const time = (index * clock.format.hop) / clock.format.sampleRate;
        const distance = (frame) => Math.abs((frame * from.format.hop) / from.format.sampleRate - time);
        expect(distance(data)).toBeCloseTo(Math.min(...from.packets.map((packet) => distance(packet.index))), 12);
      }
    };
    await fc.assert(fc.asyncProperty(clocked, clocked, check), { seed: 3, numRuns: 60 });
  });

  it('leaves a lag function its own sample rate', async () => {
    const lag = streamOf('lag', [[new Float32Array(4)]], { lags: 4, bands: [{}] });
    const { out } = await runNode(retime, { in: lag, clock: counting(0, 1, { sampleRate: 22050, hop: 256 }) });
    expect(out.format).toMatchObject({ sampleRate: 44100, hop: 512, lags: 4 });
  });

  it('refuses a value of the whole recording', async () => {
    await expect(runNode(retime, { in: course([1]), clock: constantOf(1) })).rejects.toThrow(/frame by frame/);
  });
});

describe('arithmetic', () => {
  const lagOf = (...values) => streamOf('lag', [[Float32Array.from(values)]], { lags: values.length, bands: [{}] });

  it.each([
    ['add', [8, 3]],
    ['subtract', [4, 3]],
    ['multiply', [12, 0]],
    ['divide', [3, 0]],
    ['power', [36, 1]],
    ['minimum', [2, 0]],
    ['maximum', [6, 3]],
  ])('does %s, number by number', async (operation, expected) => {
    const { out } = await outputsOf(arithmetic, { a: lagOf(6, 3), b: lagOf(2, 0) }, { operation });
    expect([...out[0][0]]).toEqual(expected);
  });

  it('changes the amplitudes of peaks and the saliences of pitches, by a parameter or a value', async () => {
    const peaks = streamOf('peaks', [[{ hz: 100, amplitude: 9 }]]);
    const roots = await outputsOf(arithmetic, { a: peaks }, { operation: 'power', operand: 0.5 });
    expect(roots.out).toEqual([[{ hz: 100, amplitude: 3 }]]);
    expect((await outputsOf(arithmetic, { a: course([2]), b: constantOf(4) })).out).toEqual([chord({ 60: 8 })]);
  });

  it('keeps the measured frequencies of both sides', async () => {
    const [a, b] = [60, 64].map((midi) => streamOf('semitones', [asSemitones(chord({ [midi]: 1 }))]));
    const { out } = await outputsOf(arithmetic, { a, b }, { operation: 'add' });
    expect(out[0]).toEqual(asSemitones(chord({ 60: 1, 64: 1 })));
  });

  it('refuses frames that do not pair off', async () => {
    await expect(runNode(arithmetic, { a: lagOf(1, 2), b: lagOf(1, 2, 3) })).rejects.toThrow(/1 × 2 lags.*1 × 3 lags/);
  });
});

describe('smooth', () => {
  it.each([
    ['median', 0.03, [6, 0, 6, 3, 3, 0, 0]],
    ['median', 0.04, [6, 0, 6, 6, 3, 3, 0]],
    ['mean', 0.03, [3, 2, 5, 4, 4, 1, 0]],
  ])('takes the %s over %d s', async (rule, length, expected) => {
    const { semitones } = await outputsOf(smooth, { salience: course([0, 6, 0, 9, 3, 0, 0]) }, { rule, length });
    expect(semitones.map(({ salience }) => salience[60])).toEqual(expected);
    expect(semitones[2].hz[60]).toBeCloseTo(midiToHz(60), 3);
  });
});

describe('hmm-tracking', () => {
  /** The best of all sequences of states, by trying each. */
  function bestPath(saliences, threshold, cost) {
    const paths = Array.from({ length: 2 ** saliences.length }, (_, bits) =>
      saliences.map((_, at) => (bits >> at) & 1),
    );
    const worth = (path) =>
      path.reduce(
        (sum, on, at) =>
          sum +
          (on * (saliences[at] - threshold)) / (saliences[at] + threshold) -
          (at && on !== path[at - 1] ? cost : 0),
        0,
      );
    return paths.reduce((best, path) => (worth(path) > worth(best) ? path : best));
  }

  it('gives each frame its state on the best path up to the delay', async () => {
    const check = async (saliences, lag) => {
      const params = { threshold: 2.7183, switchCost: 0.00731, delay: lag / 100 };
      const { pitches } = await outputsOf(hmmTracking, { salience: course(saliences) }, params);
      const expected = saliences.map((_, at) => bestPath(saliences.slice(0, at + lag + 1), 2.7183, 0.731)[at]);
      expect(pitches.map((frame) => frame.length)).toEqual(expected);
    };
    const courses = fc.array(fc.nat(12), { minLength: 1, maxLength: 8 });
    await fc.assert(fc.asyncProperty(courses, fc.nat(8), check), { seed: 20, numRuns: 60 });
  });

  it('bridges a drop-out and ignores a spike', async () => {
    const saliences = [9, 9, 9, 9, 0, 9, 9, 9, 9, 0, 0, 0, 0, 9, 0, 0, 0, 0];
    const { pitches } = await outputsOf(hmmTracking, { salience: course(saliences) }, { switchCost: 0.015 });
    expect(pitches.map((frame) => frame.length).join('')).toBe('111111111000000000');
    expect(pitches[4][0].hz).toBeCloseTo(midiToHz(60), 3);
  });
});

it('normalises each frame alone, or against a fading maximum', async () => {
  const saliences = async (memory) =>
    (await outputsOf(normaliseSalience, { in: course([4, 1, 0]) }, { memory })).out.map(([pitch]) => pitch?.salience);
  expect(await saliences(0)).toEqual([1, 1, undefined]);
  expect((await saliences(0.01 / Math.LN2))[1]).toBeCloseTo(0.5, 9);
});

it.each(['pitches', 'semitones'])('limits the range and the polyphony of %s', async (type) => {
  const all = chord({ 40: 4, 50: 1, 60: 3, 61: 2 });
  const inputs = { in: streamOf(type, [type === 'pitches' ? all : asSemitones(all)]) };
  expect(notesIn((await outputsOf(pitchRange, inputs, { lowest: 50, highest: 60 })).out[0])).toEqual([50, 60]);
  expect(notesIn((await outputsOf(strongest, inputs, { count: 2 })).out[0])).toEqual([40, 60]);
});
