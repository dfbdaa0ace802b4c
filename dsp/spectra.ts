import { energyOf, shiftAndScale } from './elementwise.ts';
import { highestMaximumNear } from './maxima.ts';
import type { Candidate, SpectralPeak } from './peaks.ts';
import { toThePower } from './power.ts';

export function nextPowerOfTwo(size: number): number {
  return 2 ** Math.ceil(Math.log2(size));
}

/** A one-pole low-pass, run forwards and then backwards so that it shifts nothing. Works in place. */
export function smoothBothWays(values: Float32Array, coefficient: number): void {
  let state = values[0];
  for (let at = 0; at < values.length; at++) values[at] = state += coefficient * (values[at] - state);
  for (let at = values.length - 1; at >= 0; at--) values[at] = state += coefficient * (values[at] - state);
}

export interface TonalnessSettings {
  /** Bins. */
  readonly distance: number;
  /** Of `smoothBothWays`. */
  readonly coefficient: number;
  readonly peakinessWeight: number;
  readonly amplitudeWeight: number;
}

/** Kraft and Zölzer 2015, Eq. 2. */
export function rateTonalness(magnitudes: Float32Array, settings: TonalnessSettings, into: Float32Array): void {
  const { distance, coefficient, peakinessWeight, amplitudeWeight } = settings;
  const last = magnitudes.length - 1;
  into.set(magnitudes);
  smoothBothWays(into, coefficient);
  for (let bin = 0; bin <= last; bin++) {
    const beside = magnitudes[Math.max(0, bin - distance)] + magnitudes[Math.min(last, bin + distance)];
    const peakiness = peakinessWeight * beside;
    const threshold = amplitudeWeight * into[bin];
    const power = magnitudes[bin] * magnitudes[bin];
    into[bin] = power > 0 ? Math.exp(-(peakiness * peakiness + threshold * threshold) / power) : 0;
  }
}

/** Divides each bin by the height of `curve` at the bin's fractional place on it, and keeps the spectrum's power. */
export function divideByCurve(
  magnitudes: Float32Array,
  places: Float32Array,
  curve: Float32Array,
  into: Float32Array,
): void {
  for (let bin = 0; bin < into.length; bin++) {
    const point = places[bin] | 0;
    const height = curve[point] + (places[bin] - point) * (curve[point + 1] - curve[point]);
    into[bin] = height > 0 ? magnitudes[bin] / height : 0;
  }
  shiftAndScale(into, 0, Math.sqrt(energyOf(magnitudes) / (energyOf(into) || Infinity)), into);
}

export interface HarmonicSumSettings {
  readonly harmonics: number;
  readonly exponent: number;
  /** Hz. */
  readonly tolerance: number;
  readonly binHz: number;
}

/** Kraft and Zölzer 2015, Eq. 5. */
export function sumHarmonics(
  magnitudes: Float32Array,
  peaks: readonly SpectralPeak[],
  { harmonics, exponent, tolerance, binHz }: HarmonicSumSettings,
): Candidate[] {
  const compress = toThePower(exponent);
  return peaks.map(({ hz }) => {
    let salience = 0;
    for (let harmonic = 1; harmonic <= harmonics; harmonic++) {
      const expected = Math.round((harmonic * hz) / binHz);
      if (expected >= magnitudes.length) break;
      const top = harmonic === 1 ? -1 : highestMaximumNear(magnitudes, expected, Math.floor(tolerance / binHz));
      salience += compress(Math.abs(magnitudes[top < 0 ? expected : top]));
    }
    return { hz, salience };
  });
}
