import { expect, test } from 'vitest';
import { createFft } from '../../dsp/fft.ts';
import { createEvenInverse } from '../../dsp/plain-fft.ts';
import { seededRandom } from '../../dsp/random.ts';

const random = seededRandom(3);
const noise = (length) => Float32Array.from({ length }, () => 2 * random() - 1);
const largestGap = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
const sumOfWave = (values, wave, turns) =>
  values.reduce((sum, value, at) => sum + value * wave(-2 * Math.PI * turns * at), 0);

// Sizes below 64 run on fft.js, and the others on SIMD.
test.each([2, 4, 32, 64, 512])('the FFT of size %i equals the definition, and its inverse undoes it', (size) => {
  const [fft, samples] = [createFft(size), noise(size)];
  fft.signal.set(samples);
  fft.forward();
  const bins = Array.from({ length: size / 2 + 1 }, (_, bin) => bin / size);
  const expected = bins.flatMap((turns) => [Math.cos, Math.sin].map((wave) => sumOfWave(samples, wave, turns)));
  expect(largestGap(fft.spectrum, expected)).toBeLessThan(2e-5);
  fft.inverse();
  expect(
    largestGap(
      fft.signal.map((value) => value / size),
      samples,
    ),
  ).toBeLessThan(1e-6);
});

test('the inverse of an even spectrum is its sum of cosines', () => {
  const [values, weights, lags] = [noise(33), noise(33), new Float32Array(33)];
  createEvenInverse(64, 33, 33, weights)(values, lags);
  const terms = values.map((value, bin) => (value * weights[bin] * (bin % 32 === 0 ? 1 : 2)) / 64);
  expect(
    largestGap(
      lags,
      lags.map((_, lag) => sumOfWave(terms, Math.cos, lag / 64)),
    ),
  ).toBeLessThan(1e-6);
});
