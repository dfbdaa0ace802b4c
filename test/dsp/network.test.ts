import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { plainKernel, simdKernel } from '../../dsp/network/layer.ts';
import { lookAheadFrames } from '../../dsp/network/model.ts';
import { Network } from '../../dsp/network/network.ts';
import { seededRandom } from '../../dsp/random.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import combination from '../../nodes/learned/learned-combination.ts';
import { weights as live } from '../../nodes/learned/models/live-1.ts';
import { weights as offline } from '../../nodes/learned/models/transcribe-1.ts';
import { weights as live2 } from '../../nodes/learned/models/live-2.ts';
import { weights as offline2 } from '../../nodes/learned/models/transcribe-2.ts';
import { parseModel } from '../../nodes/learned/parse-model.ts';
import { runNode, streamOf } from '../support/harness.ts';
import { modelText, randomModel } from '../support/models.ts';

const COLUMNS = ['a', 'b', 'c'];
const ROWS = 90;
// prettier-ignore
const LAYERS = [
  { width: 8, taps: [[-1, 0], [0, 0], [1, 2]], biasRows: ROWS },
  { width: 16, taps: [[0, -12], [-3, 0], [2, 19], [0, 3]], biasRows: 88 },
  { width: 8, taps: [[0, 0], [1, -1], [-2, 0]], biasRows: 1 },
];

function randomFeatures(seed: number, frames: number) {
  const random = seededRandom(seed);
  return Array.from({ length: frames }, () => Float32Array.from({ length: ROWS * COLUMNS.length }, random));
}

/** The definition of the network, in floating point, with silence round the recording. */
function naive(model, features, depth: number, frame: number, row: number): number[] {
  if (depth < 0) {
    const value = (column) => (row >= 0 && row < ROWS ? (features[frame]?.[row * COLUMNS.length + column] ?? 0) : 0);
    return COLUMNS.map((_, column) => Math.round(255 * value(column)) / 64);
  }
  const { width, rows, taps, weights, biases } = model.layers[depth];
  if (row < 0 || row >= rows) return new Array(width).fill(0);
  const inputs = taps.flatMap(([frames, semitones]) =>
    naive(model, features, depth - 1, frame + frames, row + semitones),
  );
  const sums = Array.from({ length: width }, (_, unit) => {
    const bias = biases[(biases.length > width ? row * width : 0) + unit] / 512;
    const sum = inputs.reduce((total, input, at) => total + (input * weights[at * width + unit]) / 4096, bias);
    return depth === model.layers.length - 1 ? sum : Math.max(0, sum);
  });
  if (!(depth >= model.gate)) return sums;
  const gate = depth === model.gate ? sums : naive(model, features, model.gate, frame, row);
  return gate[0] > 0 ? sums : sums.fill(depth === model.layers.length - 1 ? -64 : 0);
}

describe('the network', () => {
  test.each([undefined, 1])('computes its definition, at the edges of time and pitch too (gate: %s)', (gate) => {
    const model = parseModel(randomModel(1, COLUMNS, ROWS, LAYERS, 1500, gate).text);
    const features = randomFeatures(2, 12);
    const network = new Network(model, simdKernel);
    expect(lookAheadFrames(model)).toBe(4);
    features.forEach((frame, at) => {
      const outputs = network.push(frame);
      for (const row of [0, 1, 40, 70, 85, 87]) {
        naive(model, features, 2, at - 4, row).forEach((value, unit) => {
          expect(Math.abs(outputs[row * 8 + unit] / 512 - value)).toBeLessThan(0.02);
        });
      }
    });
  });

  test('gives the same integers with either kernel, even where they overflow', () => {
    const same = (seed, largest) => {
      const other = parseModel(randomModel(seed, COLUMNS, ROWS, LAYERS, largest, 1).text);
      const [fast, plain] = [new Network(other, simdKernel), new Network(other, plainKernel)];
      for (const frame of randomFeatures(seed, 7)) expect(fast.push(frame).join()).toBe(plain.push(frame).join());
    };
    fc.assert(fc.property(fc.integer(), fc.constantFrom(1000, 32767), same), { numRuns: 10 });
  });

  test.each([24, 32, 40, 56, 64, 128])('gives the same integers with either kernel at a width of %i', (width) => {
    const layers = LAYERS.map((layer, at) => (at === 1 ? { ...layer, width } : layer));
    const model = parseModel(randomModel(width, COLUMNS, ROWS, layers, 1500, 1).text);
    const [fast, plain] = [new Network(model, simdKernel), new Network(model, plainKernel)];
    for (const frame of randomFeatures(width, 7)) expect(fast.push(frame).join()).toBe(plain.push(frame).join());
  });

  test('ships models under 600 kB each, and live ones that never look ahead', () => {
    for (const text of [offline, live, offline2, live2]) expect(text.length).toBeLessThan(600_000);
    for (const text of [live, live2]) expect(lookAheadFrames(parseModel(text))).toBe(0);
  });
});

describe('weights in a patch', () => {
  const { header, numbers, text } = randomModel(1, COLUMNS, ROWS, LAYERS);
  const run = (params, format = {}) =>
    runNode(
      combination,
      {
        features: streamOf('vector', randomFeatures(3, 5), { columns: COLUMNS, rows: ROWS, firstMidi: 21, ...format }),
      },
      { model: text, ...params },
    );

  test('give one result for each frame', async () => {
    const { semitones } = await run({});
    expect(semitones.packets.map(({ index }) => index)).toEqual([0, 1, 2, 3, 4]);
    const [logOdds] = naive(parseModel(text), randomFeatures(3, 5), 2, 4, 39);
    expect(semitones.packets[4].data.salience[60]).toBeCloseTo(1 / (1 + Math.exp(-logOdds)), 2);
  });

  test.each([
    [{ columns: ['a', 'c'] }, /lacks the columns b/],
    [{ columns: ['a', 'b', 'c', 'd'] }, /extra columns d/],
    [{ columns: ['b', 'a', 'c'] }, /in the order a, b, c/],
    [{ rows: 100 }, /90 rows/],
    [{ hop: 882 }, /every 20 ms, not every 10 ms/],
  ])('refuse other features: %o', (format, message) => expect(run({}, format)).rejects.toThrow(message));

  test.each([
    [{ model: 'my-weights.bin' }, /must be transcribe-1, transcribe-2, live-1, live-2 or the weights/],
    [{ model: 'not weights '.repeat(20) }, /not the text that training writes/],
    [{ model: modelText(header, numbers.slice(1)) }, /cut short/],
    [{ model: modelText({ ...header, version: 2 }, numbers) }, /does not know/],
    [{ model: modelText({ ...header, layers: [{ ...LAYERS[0], taps: [[1e9, 0]] }] }, numbers) }, /at most 64 frames/],
  ])('are refused with the cause (%#)', (params, message) => expect(run(params)).rejects.toThrow(message));

  test('fail only with an InputError, whatever their header holds', () => {
    const damaged = fc.oneof(
      fc.jsonValue(),
      fc.jsonValue().map((features) => ({ ...header, features })),
      fc.jsonValue().map((layer) => ({ ...header, layers: [layer] })),
      fc.jsonValue().map((tap) => ({ ...header, layers: [{ ...LAYERS[0], taps: [tap] }] })),
    );
    fc.assert(
      fc.property(damaged, (other) => void expect(() => parseModel(modelText(other, numbers))).toThrow(InputError)),
    );
  });
});
