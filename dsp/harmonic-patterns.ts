// The spectral patterns of Pertusa and Iñesta 2008, section 2.
import type { SpectralPeak } from './peaks.ts';

export const MISSING = -1;

export interface HarmonicSearch {
  readonly harmonics: number;
  /** Hz. */
  readonly tolerance: number;
  /** Each harmonic is looked for one fundamental above the last that was found, not at a whole multiple. */
  readonly followPartials: boolean;
}

/** The place of the first peak at or above `hz`, or the list's length. The peaks run from low to high. */
function firstPeakFrom(peaks: readonly SpectralPeak[], hz: number): number {
  let low = 0;
  let high = peaks.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (peaks[middle].hz < hz) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Writes the place in `peaks` of each harmonic of `hz`, or `MISSING`. No peak serves twice. */
export function findHarmonics(
  peaks: readonly SpectralPeak[],
  hz: number,
  { harmonics, tolerance, followPartials }: HarmonicSearch,
  places: Int32Array,
): void {
  let expected = hz;
  let above = firstPeakFrom(peaks, hz);
  let lastFound = MISSING;
  for (let harmonic = 0; harmonic < harmonics; harmonic++) {
    while (above < peaks.length && peaks[above].hz < expected) above++;
    const below = above - 1 > lastFound ? expected - peaks[above - 1].hz : Infinity;
    const beyond = above > lastFound && above < peaks.length ? peaks[above].hz - expected : Infinity;
    if (Math.min(below, beyond) <= tolerance) {
      places[harmonic] = lastFound = below <= beyond ? above - 1 : above;
      if (followPartials) expected = peaks[lastFound].hz;
    } else {
      places[harmonic] = MISSING;
    }
    expected += hz;
  }
}

/** Eq. 2. */
export function loudnessOf(pattern: Float64Array): number {
  let sum = 0;
  for (let harmonic = 0; harmonic < pattern.length; harmonic++) sum += pattern[harmonic];
  return sum;
}

const GAUSSIAN_SIDE = 0.21;

/** Eq. 3 and 4, with zeros beyond the pattern's ends. It is at most 0.84 of the loudness. */
export function sharpnessOf(pattern: Float64Array): number {
  let sum = 0;
  let previous = 0;
  for (let harmonic = 0; harmonic < pattern.length; harmonic++) {
    const next = harmonic + 1 < pattern.length ? pattern[harmonic + 1] : 0;
    sum += Math.abs(previous + next - 2 * pattern[harmonic]);
    previous = pattern[harmonic];
  }
  return GAUSSIAN_SIDE * sum;
}

/**
 * Lowers each harmonic whose bit is set in `shared` to the straight line between the nearest unshared ones.
 * Those before the first unshared harmonic keep their amplitude, and those after the last follow it.
 */
export function interpolateShared(pattern: Float64Array, shared: number): void {
  let left = -1;
  for (let right = 0; right <= pattern.length; right++) {
    if (right < pattern.length && (shared >> right) & 1) continue;
    if (left >= 0) {
      const slope = right < pattern.length ? (pattern[right] - pattern[left]) / (right - left) : 0;
      for (let at = left + 1; at < right; at++)
        pattern[at] = Math.min(pattern[at], pattern[left] + slope * (at - left));
    }
    left = right;
  }
}

/** The bit set of the harmonics in `mine` that are also in `theirs`. */
export function harmonicsInCommon(mine: Int32Array, theirs: Int32Array): number {
  let bits = 0;
  for (let harmonic = 0, at = 0; harmonic < mine.length; harmonic++) {
    if (mine[harmonic] === MISSING) continue;
    while (at < theirs.length - 1 && theirs[at] < mine[harmonic]) at++;
    if (theirs[at] === mine[harmonic]) bits |= 1 << harmonic;
  }
  return bits;
}
