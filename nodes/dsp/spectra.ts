import type { Fft } from './fft.ts';

export function nextPowerOfTwo(size: number): number {
  return 2 ** Math.ceil(Math.log2(size));
}

/** The first `bins` DFT magnitudes of a zero-padded block, times `gain`. */
export function magnitudesOf(fft: Fft, block: Float32Array, bins: number, gain: number): Float32Array {
  const { signal, spectrum } = fft;
  signal.set(block);
  signal.fill(0, block.length);
  fft.forward();
  const magnitudes = new Float32Array(bins);
  for (let bin = 0; bin < bins; bin++) {
    const real = spectrum[2 * bin];
    const imaginary = spectrum[2 * bin + 1];
    magnitudes[bin] = gain * Math.sqrt(real * real + imaginary * imaginary);
  }
  return magnitudes;
}

/** Writes `(gain * value) ** exponent` for each value. */
export function raise(values: Float32Array, gain: number, exponent: number, into: Float32Array): void {
  if (exponent === 0.5) for (let at = 0; at < values.length; at++) into[at] = Math.sqrt(gain * Math.abs(values[at]));
  else for (let at = 0; at < values.length; at++) into[at] = Math.exp(exponent * Math.log(gain * Math.abs(values[at])));
}

/** The first `lags` values of the inverse DFT of a real, even spectrum, given from bin 0 and weighted if asked. */
export function inverseOfEven(
  fft: Fft,
  values: Float32Array,
  weights: Float32Array | undefined,
  lags: number,
): Float32Array {
  const { signal, spectrum, size } = fft;
  const scale = 1 / size;
  spectrum.fill(0);
  if (weights) {
    const bins = Math.min(values.length, weights.length);
    for (let bin = 0; bin < bins; bin++) spectrum[2 * bin] = scale * values[bin] * weights[bin];
  } else {
    for (let bin = 0; bin < values.length; bin++) spectrum[2 * bin] = scale * values[bin];
  }
  fft.inverse();
  return signal.slice(0, lags);
}

/** A one-pole low-pass, run forwards and then backwards so that it shifts nothing. Works in place. */
export function smoothBothWays(values: Float32Array, coefficient: number): void {
  let state = values[0];
  for (let at = 0; at < values.length; at++) values[at] = state += coefficient * (values[at] - state);
  for (let at = values.length - 1; at >= 0; at--) values[at] = state += coefficient * (values[at] - state);
}
