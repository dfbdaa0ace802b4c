import { expect, test } from 'vitest';
import { parseModel } from '../../nodes/learned/parse-model.ts';
import { meanWeights } from '../../training/mean-weights.ts';

/** One layer, of eight weights and eight biases. Its header's length is odd, so the numbers are not aligned. */
function model(weight, bias, column = 'ab') {
  const layers = [{ width: 8, taps: [[0, 0]], biasRows: 1 }];
  const header = Buffer.from(
    JSON.stringify({ version: 1, features: { columns: [column], rows: 88, hop: 0.02 }, layers }),
  );
  expect(header.length % 2).toBe(1);
  const numbers = Int16Array.from({ length: 16 }, (_, at) => (at < 8 ? weight : bias));
  return Buffer.concat([Buffer.from([header.length, 0, 0, 0]), header, Buffer.from(numbers.buffer)]).toString('base64');
}

test('each weight and bias is the nearest whole number to its mean', () => {
  const [layer] = parseModel(meanWeights([model(32000, -7), model(31000, 2), model(30002, -300)])).layers;
  expect([...layer.weights]).toEqual(new Array(8).fill(31001));
  expect([...layer.biases]).toEqual(new Array(8).fill(-102));
});

test('one model is its own mean', () => {
  expect(meanWeights([model(5, -9)])).toBe(model(5, -9));
});

test('models of other features are refused', () => {
  expect(() => meanWeights([model(1, 1), model(1, 1, 'cd')])).toThrow('the same features and layers');
});
