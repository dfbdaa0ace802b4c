// The salience of Degani et al. 2014, section 2.6.
import type { SpectralPeak } from '../ports.ts';
import { firstPeakFrom } from './harmonic-patterns.ts';

/** Standard deviations beyond which the Gaussian, by then below 4·10⁻⁶, is left out. */
const REACH = 5;

/** Eq. 3 and 15: cents from the nearest equal-tempered interval. */
export function deviationOf(ratio: number): number {
  const steps = 12 * Math.log2(ratio);
  return 100 * (steps - Math.round(steps));
}

export interface DeviationRating {
  readonly salience: number;
  readonly inharmonicity: number;
}

/** Rates every peak by Eq. 14, 16 and 17. `inharmonicities` are the values of β to try, from low to high. */
export function createDeviationRater(
  harmonics: number,
  toleranceCents: number,
  inharmonicities: readonly number[],
): (peaks: readonly SpectralPeak[], tuningHz: number) => DeviationRating[] {
  const width = 2 ** (toleranceCents / 1200) - 1;
  const series = Array.from({ length: harmonics }, (_, at) => {
    // Eq. 6.
    const ratios = inharmonicities.map((beta) => (at + 1) * Math.sqrt(1 + beta * (at + 1) ** 2));
    return {
      lowest: ratios[0] * (1 - REACH * width),
      highest: ratios[ratios.length - 1] * (1 + REACH * width),
      scales: Float64Array.from(ratios, (ratio) => 1 / (ratio * width)),
      expected: Float64Array.from(ratios, deviationOf),
    };
  }).filter(({ expected }) => expected.some((cents) => cents !== 0));
  const sums = new Float64Array(inharmonicities.length);
  const centre = 1 / width;

  return (peaks, tuningHz) => {
    const measured = peaks.map(({ hz }) => deviationOf(hz / tuningHz));
    return peaks.map(({ hz, amplitude }) => {
      sums.fill(0);
      for (const { lowest, highest, scales, expected } of series) {
        for (let at = firstPeakFrom(peaks, lowest * hz); at < peaks.length && peaks[at].hz <= highest * hz; at++) {
          const ratio = peaks[at].hz / hz;
          for (let step = 0; step < sums.length; step++) {
            const distance = ratio * scales[step] - centre;
            sums[step] += expected[step] * measured[at] * Math.exp(-0.5 * distance * distance);
          }
        }
      }
      let best = 0;
      for (let step = 1; step < sums.length; step++) if (sums[step] > sums[best]) best = step;
      return { salience: amplitude * sums[best], inharmonicity: inharmonicities[best] };
    });
  };
}
