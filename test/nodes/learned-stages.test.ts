import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GridReader } from '../../dsp/feature-grid.ts';
import { plainGridKernel, simdGridKernel } from '../../dsp/grid-kernel.ts';
import { seededRandom } from '../../dsp/random.ts';
import dcBlock from '../../nodes/signal/dc-block.ts';
import runningPeak from '../../nodes/signal/running-peak.ts';
import trailingFrame from '../../nodes/signal/trailing-frame.ts';
import pickOnsets from '../../nodes/tracking/pick-onsets.ts';
import shiftLikelihood from '../../nodes/tracking/shift-likelihood.ts';
import trackNotes from '../../nodes/tracking/track-notes.ts';
import { audioStream, dataOf, runNode, samplesOf, sine, streamOf } from '../support/harness.ts';
import { hzOf } from '../support/sounds.ts';
import { course, likelihoods } from '../support/likelihoods.ts';

describe('the semitone grid', () => {
  const shape = { length: 2049, positionOf: (hz) => hz / 4 };

  test('reads a straight line exactly where steps are narrower than bins', () => {
    const line = new Float32Array(shape.length).map((_, bin) => (4 * bin) / 1000);
    const features = new GridReader(1, 440, shape).levels(line, 1, new Float32Array(100));
    expect(features[1]).toBeCloseTo(1 + (20 * Math.log10(hzOf(22) / 1000) - 6) / 80, 4);
  });

  test('finds a one-bin peak in its step, under the given tuning', () => {
    const curve = new Float32Array(shape.length);
    curve[880] = 1;
    const cellOf = (tuningHz) =>
      new GridReader(3, tuningHz, shape).levels(curve, 1, new Float32Array(300)).findIndex((feature) => feature > 0.9);
    expect(cellOf(440)).toBe(3 * (105 - 21) + 1);
    expect(cellOf(432)).toBe(3 * (105 - 21) + 2);
  });

  test('gives the same again after many other readers have used the kernel', () => {
    const curve = Float32Array.from({ length: shape.length }, seededRandom(1));
    const readers = Array.from({ length: 20 }, (_, at) => new GridReader(12, 430 + at, shape));
    const readAll = (order) => order.map((reader) => reader.levels(curve, 1, new Float32Array(1200)).join());
    expect(readAll(readers)).toEqual(readAll(readers.toReversed()).reverse());
  });

  test('is the same with either kernel', () => {
    const [fast, plain] = [simdGridKernel(), plainGridKernel()];
    const same = (seed, steps, length, byLag) => {
      const random = seededRandom(seed);
      const curve = Float32Array.from({ length }, () => 0.2 + random());
      const given = { length, positionOf: (hz) => (byLag ? 16000 / hz : hz / 4) };
      const [a, b] = [fast, plain].map((kernel) => new GridReader(steps, 440, given, kernel));
      for (const [method, scale] of [
        ['levels', 0.1],
        ['roots', 0.5],
      ]) {
        const expected = b[method](curve, scale, new Float32Array(100 * steps));
        expect(
          Math.max(
            ...a[method](curve, scale, new Float32Array(100 * steps)).map((value, at) =>
              Math.abs(value - expected[at]),
            ),
          ),
        ).toBeLessThan(1e-4);
      }
    };
    fc.assert(
      fc.property(fc.integer(), fc.integer({ min: 1, max: 12 }), fc.integer({ min: 2, max: 3000 }), fc.boolean(), same),
    );
  });
});

test('running-peak jumps up, and falls at its rate to its floor', async () => {
  const blocks = course([1, 0.5], [400, 0]).map((value) => new Float32Array(32).fill(value));
  const frames = streamOf('frames', blocks, { frameSize: 32, windowMean: 1 });
  const peaks = dataOf((await runNode(runningPeak, { frames }, { fall: 20, floor: -40 })).peak);
  expect([peaks[0], peaks[100], peaks[400]]).toEqual([0.5, 0.05, 0.01].map((value) => expect.closeTo(value, 6)));
});

test('dc-block removes an offset from the first sample, and keeps a tone', async () => {
  const blocked = async (samples) => samplesOf((await runNode(dcBlock, { audio: audioStream(samples) })).audio);
  expect((await blocked(new Float32Array(9000).fill(0.3))).every((sample) => sample === 0)).toBe(true);
  expect(Math.max(...(await blocked(sine(440, 9000).map((sample) => sample + 2))).slice(8000))).toBeCloseTo(1, 2);
});

test.each([20, 64, 100])('trailing-frame ends frame i at sample i × %i', async (hop) => {
  const audio = audioStream(
    new Float32Array(700).map((_, at) => at + 1),
    44100,
    33,
  );
  const { frames } = await runNode(trailingFrame, { audio }, { size: 64, hop, fall: 0.5 });
  expect(frames.packets).toHaveLength(Math.floor(700 / hop) + 1);
  for (const { index, data } of frames.packets) {
    const hann = (at) => Math.sin((Math.PI * (at + 0.5)) / 64) ** 2;
    data.forEach((value, at) => expect(value).toBeCloseTo(hann(at) * Math.max(0, index * hop - 63 + at), 3));
  }
});

test('shift-likelihood multiplies the odds', async () => {
  const { semitones } = await runNode(
    shiftLikelihood,
    { semitones: likelihoods({ 60: [0, 0.5, 1] }) },
    { sensitivity: 1 },
  );
  expect(dataOf(semitones).map(({ salience }) => salience[60])).toEqual([0, expect.closeTo(12 / 13, 6), 1]);
});

describe('onsets and notes', () => {
  async function track(sounds, starts, params = {}, hz = hzOf) {
    const { onsets } = await runNode(pickOnsets, { likelihood: likelihoods(starts) });
    const outputs = await runNode(trackNotes, { semitones: likelihoods(sounds, hz), onsets }, params);
    const events = dataOf(outputs.notes);
    return { events, notes: events.filter(({ type }) => type === 'noteOff'), pitches: dataOf(outputs.pitches) };
  }
  const spans = ({ notes }) => notes.map(({ onset, offset }) => [onset, offset].map((time) => Math.round(1000 * time)));
  const onsetAt = (frames: Record<number, number>) => ({ 60: Array.from({ length: 100 }, (_, at) => frames[at] ?? 0) });
  const held = { 60: course([10, 0], [60, 0.9], [30, 0]) };

  test('an onset is placed between frames', async () => {
    expect(spans(await track(held, onsetAt({ 9: 0.2, 10: 0.8, 11: 0.6 })))).toEqual([[103, 695]]);
  });

  test('a strong onset splits a note, and a weak one does not', async () => {
    expect(spans(await track(held, onsetAt({ 10: 0.9, 40: 0.9 })))).toEqual([
      [100, 395],
      [400, 695],
    ]);
    expect(spans(await track(held, onsetAt({ 10: 0.9, 40: 0.55 }), { repeatThreshold: 0.6 }))).toEqual([[100, 695]]);
  });

  test('heldThreshold guards a note against onsets only once it is old', async () => {
    const starts = { 60: course([10, 0], [1, 0.9], [89, 0], [1, 0.8], [399, 0], [1, 0.8], [99, 0]) };
    const onsetsWith = async (heldThreshold) =>
      spans(await track({ 60: course([10, 0], [590, 0.9]) }, starts, { heldThreshold })).map(([onset]) => onset);
    expect(await onsetsWith(0)).toEqual([100, 1000, 5000]);
    expect(await onsetsWith(0.9)).toEqual([100, 1000]);
  });

  test.each([
    ['a brief swell after a held note is its release', { first: 400, rest: 30, second: 60 }, [100]],
    ['a long one is a note', { first: 400, rest: 30, second: 120 }, [100, 4395]],
    ['so is a late one', { first: 400, rest: 110, second: 60 }, [100, 5195]],
    ['so is one after a short note', { first: 200, rest: 30, second: 60 }, [100, 2395]],
    ['so is one with an onset', { first: 400, rest: 30, second: 60, strength: 0.7 }, [100, 4400]],
    ['so is any without heldThreshold', { first: 400, rest: 30, second: 60, heldThreshold: 0 }, [100, 4395]],
  ])('%s', async (_, { first, rest, second, strength = 0, heldThreshold = 0.9 }, expected) => {
    const sounding = { 60: course([10, 0], [first, 0.9], [rest, 0], [second, 0.9], [20, 0]) };
    const starts = { 60: course([10, 0], [1, 0.9], [first + rest - 1, 0], [1, strength], [second + 19, 0]) };
    expect(spans(await track(sounding, starts, { heldThreshold })).map(([onset]) => onset)).toEqual(expected);
  });

  test('a note survives a short dip, but not a long one', async () => {
    const dipped = (frames) => ({ 60: course([10, 0], [20, 0.9], [frames, 0], [70 - frames, 0.9]) });
    expect(spans(await track(dipped(5), onsetAt({ 10: 0.9 })))).toEqual([[100, 995]]);
    expect(spans(await track(dipped(30), onsetAt({ 10: 0.9 })))).toEqual([
      [100, 295],
      [595, 995],
    ]);
  });

  test('fillGaps gives pitches through a dip, and none after the end', async () => {
    const dipped = { 60: course([10, 0], [20, 0.9], [5, 0], [20, 0.9], [45, 0]) };
    const countsWith = async (fillGaps) =>
      (await track(dipped, onsetAt({ 10: 0.9 }), { fillGaps })).pitches.map((frame) => frame.length);
    expect(await countsWith(false)).toEqual(course([10, 0], [20, 1], [5, 0], [20, 1], [45, 0]));
    expect(await countsWith(true)).toEqual(course([10, 0], [45, 1], [45, 0]));
  });

  test('fadeTime shortens a fading note and its pitches, but not a split one, nor below shortestNote', async () => {
    const result = await track(held, onsetAt({ 10: 0.9, 40: 0.9 }), { fadeTime: 0.03 });
    expect(spans(result)).toEqual([
      [100, 395],
      [400, 665],
    ]);
    expect(result.pitches.map((frame) => frame.length)).toEqual(course([10, 0], [57, 1], [33, 0]));
    expect(spans(await track(held, onsetAt({ 10: 0.9 }), { fadeTime: 0.2, lookAhead: 0 }))).toEqual([[100, 695]]);
    expect(spans(await track(held, onsetAt({ 10: 0.9 }), { fadeTime: 0.2, shortestNote: 0.5 }))).toEqual([[100, 600]]);
  });

  test('a note that is too short leaves no pitches either', async () => {
    const { events, pitches } = await track(held, onsetAt({ 10: 0.9 }), { shortestNote: 0.7 });
    expect([events, pitches.flat()]).toEqual([[], []]);
    expect((await track(held, onsetAt({ 10: 0.9 }), { shortestNote: 0.5 })).pitches.flat()).toHaveLength(60);
  });

  test('one sound between two semitones is one note, but a true cluster is two', async () => {
    const sounds = { ...held, 61: held[60].map((value) => 0.9 * value) };
    const starts = { ...onsetAt({ 10: 0.9 }), 61: onsetAt({ 10: 0.9 })[60] };
    expect((await track(sounds, starts, {}, () => hzOf(60.5))).notes.map(({ midi }) => midi)).toEqual([60]);
    expect((await track(sounds, starts)).notes.map(({ midi }) => midi)).toEqual([60, 61]);
  });

  test('notes pair up, last some time and never overlap, whatever comes in', async () => {
    const random = fc.array(fc.constantFrom(0, 0, 0.3, 0.6, 1), { minLength: 60, maxLength: 60 });
    const holds = async (a, b, c, d, shortestNote, fadeTime) => {
      const { events } = await track({ 60: a, 61: b }, { 60: c, 61: d }, { shortestNote, fadeTime });
      for (const midi of [60, 61]) {
        const own = events.filter((event) => event.midi === midi);
        expect(own.map(({ type }) => type).join('')).toMatch(/^(noteOnnoteOff)*$/);
        own.forEach(({ onset, offset }, at) => {
          if (at % 2 === 1) expect(offset).toBeGreaterThan(onset);
          else expect(onset).toBeGreaterThanOrEqual(own[at - 1]?.offset ?? 0);
        });
      }
    };
    const time = fc.constantFrom(0, 0.04);
    await fc.assert(fc.asyncProperty(random, random, random, random, time, time, holds), { numRuns: 40 });
  });
});
