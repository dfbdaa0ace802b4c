import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { levinson } from '../../dsp/warped-prediction.ts';
import { builtInNodes as nodes } from '../../library/node-set.ts';
import { audioStream, dataOf, runNode, samplesOf, sine, streamOf } from '../support/harness.ts';

const noise = (length, seed = 1) => Float32Array.from({ length }, seededRandom(seed)).map((value) => value - 0.5);
const blockOf = (samples) => streamOf('frames', [samples], { frameSize: samples.length, windowMean: 1 });
const largestGap = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
const energy = (samples) => samples.reduce((sum, value) => sum + value * value, 0);

test('frame i is centred on sample i × hop, for any sizes', async () => {
  const upTo = (min, max) => fc.integer({ min, max });
  await fc.assert(
    fc.asyncProperty(upTo(0, 400), upTo(32, 90), upTo(16, 120), upTo(1, 150), async (length, size, hop, chunk) => {
      const samples = Float32Array.from({ length }, (_, at) => at + 1);
      const { frames } = await runNode(nodes.frame, { audio: audioStream(samples, 44100, chunk) }, { size, hop });
      const expected = Array.from({ length: Math.ceil(length / hop) }, (_, frame) =>
        Float32Array.from({ length: size }, (_, at) => samples[frame * hop - Math.floor(size / 2) + at] ?? 0),
      );
      expect(dataOf(frames)).toEqual(expected);
    }),
  );
});

test.each([8000, 22050, 35467, 48000, 192000])(
  'resampling from %i Hz keeps a sine’s phase and length',
  async (rate) => {
    const { audio } = await runNode(nodes.resample, { audio: audioStream(sine(1000, rate, rate), rate) });
    expect(samplesOf(audio)).toHaveLength(44100);
    expect(largestGap(samplesOf(audio).subarray(500, 43600), sine(1000, 44100).subarray(500))).toBeLessThan(1e-3);
  },
);

test('normalising gives a mean of 0 and a mean power of 1', async () => {
  const audio = audioStream(sine(441, 44100, 44100, 0.01).map((value) => value + 0.2));
  const { power, offset } = await runNode(nodes['mean-power'], { audio });
  const scaled = samplesOf((await runNode(nodes.normalise, { audio, power, offset })).audio);
  expect(largestGap(scaled, sine(441, 44100, 44100, Math.SQRT2))).toBeLessThan(1e-4);
});

test.each([150, 300, 1000, 2250, 6000])(
  'band-pass has a Butterworth pair’s squared gain and no delay at %i Hz',
  async (hz) => {
    const input = sine(hz, 8192);
    const { frames } = await runNode(nodes['band-pass'], { frames: blockOf(input) }, { lowHz: 300, highHz: 2250 });
    const warped = (frequency) => Math.tan((Math.PI * frequency) / 44100);
    const gain = 1 / (1 + (warped(hz) / warped(2250)) ** 4) / (1 + (warped(300) / warped(hz)) ** 4);
    expect(
      largestGap(
        dataOf(frames)[0].subarray(3000, 5000),
        input.subarray(3000).map((value) => gain * value),
      ),
    ).toBeLessThan(1e-3);
  },
);

describe('warped prediction', () => {
  test('finds the pole of a first-order process', () => {
    expect(largestGap(levinson(Float64Array.of(1, 0.9, 0.81)), [1, -0.9, 0])).toBeLessThan(1e-6);
  });

  test('equals a naive all-pass chain, and keeps the block’s power', async () => {
    let state = 0;
    const block = noise(1024).map((value) => (state = 0.9 * state + value));
    const chain = [Array.from(block)];
    for (let order = 1; order <= 8; order++) {
      const [input, output] = [chain.at(-1), []];
      input.forEach((value, at) => output.push(-0.72 * value + (input[at - 1] ?? 0) + 0.72 * (output[at - 1] ?? 0)));
      chain.push(output);
    }
    const coefficients = levinson(
      Float64Array.from(chain, (signal) => signal.reduce((sum, value, at) => sum + value * block[at], 0)),
    );
    const residual = block.map((_, at) =>
      coefficients.reduce((sum, weight, order) => sum + weight * chain[order][at], 0),
    );
    const gain = Math.sqrt(energy(block) / energy(residual));
    const { frames } = await runNode(nodes['warped-whitening'], { frames: blockOf(block) }, { noiseFloor: 0 });
    expect(
      largestGap(
        dataOf(frames)[0],
        residual.map((value) => gain * value),
      ),
    ).toBeLessThan(2e-3);
  });
});

test('a spectral peak has a sinusoid’s frequency and amplitude', async () => {
  const { frames } = await runNode(nodes.window, { frames: blockOf(sine(1234.5, 4096, 44100, 0.3)) });
  const { spectrum } = await runNode(nodes.spectrum, { frames });
  const { peaks } = await runNode(nodes['spectral-peaks'], { spectrum }, { maxPeaks: 1 });
  const [{ hz, amplitude }] = dataOf(peaks)[0];
  expect(Math.abs(hz - 1234.5)).toBeLessThan(0.25);
  expect(amplitude).toBeCloseTo(0.3, 1);
});

test.each(['amplitude', 'per-sample', 'unscaled'])(
  'with γ = 2 the generalised ACF is the autocorrelation (%s)',
  async (scale) => {
    const block = noise(256);
    const { spectrum } = await runNode(nodes.spectrum, { frames: blockOf(block) }, { zeroPadding: 2, scale });
    const { lag } = await runNode(nodes['generalised-acf'], { spectrum }, { exponent: 2 });
    const expected = Array.from({ length: 257 }, (_, shift) =>
      block.reduce((sum, value, at) => sum + value * (block[at + shift] ?? 0), 0),
    );
    expect(largestGap(expected, dataOf(lag)[0][0])).toBeLessThan(2e-3);
  },
);

test('a band’s weights follow Eq. 9 and sum to 1', async () => {
  const format = { sampleRate: 4096, fftSize: 4096, frameSize: 4096, windowMean: 1, bins: 2049, gain: 1 };
  const spectrum = streamOf('spectrum', [new Float32Array(2049)], format);
  const [[band]] = dataOf(
    (await runNode(nodes['octave-filterbank'], { spectrum }, { lowestHz: 80, bands: 1 })).weights,
  );
  expect(
    largestGap(
      [20, 50, 80, 160, 880, 1600].map((bin) => band[bin] / band[100]),
      [0, 0.5, 1, 1, 0.5, 0],
    ),
  ).toBeLessThan(1e-6);
  expect(band.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 5);
});

test('tonalness tells a sinusoid from noise, and whitening evens out partials', async () => {
  const loud = sine(500, 4096);
  const block = sine(4000, 4096, 44100, 0.05).map(
    (value, at, __, hiss = noise(1, at + 1)[0]) => value + loud[at] + 0.002 * hiss,
  );
  const { frames } = await runNode(nodes.window, { frames: blockOf(block) });
  const { spectrum } = await runNode(nodes.spectrum, { frames }, { zeroPadding: 4 });
  const bin = (hz) => Math.round((hz * 16384) / 44100);
  const [tonalness] = dataOf((await runNode(nodes.tonalness, { spectrum })).tonalness);
  expect(tonalness[bin(4000)]).toBeGreaterThan(0.9);
  expect(tonalness.slice(bin(8000)).sort()[2500]).toBeLessThan(0.5);

  const { peaks } = await runNode(nodes['spectral-peaks'], { spectrum }, { relativeThreshold: 0.04 });
  const [whitened] = dataOf(
    (await runNode(nodes['envelope-whitening'], { spectrum, peaks }, { smoothing: 0.02 })).spectrum,
  );
  expect(whitened[bin(4000)] / whitened[bin(500)]).toBeGreaterThan(0.8);
  const [envelope] = dataOf(
    (await runNode(nodes['envelope-whitening'], { spectrum, peaks }, { smoothing: 0.02 })).envelope,
  );
  // Eq. 7 and 8: the spectrum over the envelope, but for one factor.
  const factorAt = (hz) => (whitened[bin(hz)] * envelope[bin(hz)]) / dataOf(spectrum)[0][bin(hz)];
  for (const hz of [1500, 4000]) expect(factorAt(hz) / factorAt(500)).toBeCloseTo(1, 3);
  expect(envelope[bin(500)]).toBeCloseTo(dataOf(peaks)[0][0].amplitude, 1);
  expect(energy(whitened) / energy(dataOf(spectrum)[0])).toBeCloseTo(1, 3);
});
