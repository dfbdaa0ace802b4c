// The salience of Degani et al. 2014, section 2.6.
import type { SpectralPeak } from './peaks.ts';

/** Standard deviations beyond which the Gaussian, by then below 4·10⁻⁶, is left out. */
export const REACH = 5;
const STEPS_PER_DEVIATION = 256;
const GAUSSIAN = Float64Array.from({ length: REACH * STEPS_PER_DEVIATION + 1 }, (_, step) =>
  Math.exp(-0.5 * (step / STEPS_PER_DEVIATION) ** 2),
);

/** From a table, to within 2·10⁻⁶: this is the innermost loop. */
function gaussian(deviations: number): number {
  const place = Math.abs(deviations) * STEPS_PER_DEVIATION;
  if (!(place < REACH * STEPS_PER_DEVIATION)) return 0;
  const below = place | 0;
  return GAUSSIAN[below] + (place - below) * (GAUSSIAN[below + 1] - GAUSSIAN[below]);
}

/** Eq. 3 and 15: cents from the nearest equal-tempered interval. */
export function deviationOf(ratio: number): number {
  const steps = 12 * Math.log2(ratio);
  return 100 * (steps - Math.round(steps));
}

export interface DeviationRating {
  readonly salience: number;
  readonly inharmonicity: number;
}

/** For each β, where a harmonic lies and what it should deviate by. */
interface Harmonic {
  /** The ratios to the fundamental that are within reach for some β. */
  readonly lowest: number;
  readonly highest: number;
  /** A ratio lies `ratio * scale − centre` standard deviations from the harmonic. */
  readonly scales: Float64Array;
  readonly expected: Float64Array;
}

export function harmonicSeries(
  harmonics: number,
  toleranceCents: number,
  inharmonicities: readonly number[],
): { series: Harmonic[]; centre: number } {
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
  return { series, centre: 1 / width };
}

/** Rates every peak by Eq. 14, 16 and 17. `inharmonicities` are the values of β to try, from low to high. */
export function createDeviationRater(
  harmonics: number,
  toleranceCents: number,
  inharmonicities: readonly number[],
): (peaks: readonly SpectralPeak[], tuningHz: number) => DeviationRating[] {
  const { series, centre } = harmonicSeries(harmonics, toleranceCents, inharmonicities);
  const sums = new Float64Array(inharmonicities.length);

  // As the candidates rise, so does the first peak in reach of each harmonic.
  const firstInReach = new Int32Array(series.length);

  return (peaks, tuningHz) => {
    const frequencies = peaks.map(({ hz }) => hz);
    const measured = frequencies.map((hz) => deviationOf(hz / tuningHz));
    firstInReach.fill(0);
    return peaks.map(({ hz, amplitude }) => {
      for (let step = 0; step < sums.length; step++) sums[step] = 0;
      for (let harmonic = 0; harmonic < series.length; harmonic++) {
        const { lowest, highest, scales, expected } = series[harmonic];
        let at = firstInReach[harmonic];
        while (at < frequencies.length && frequencies[at] < lowest * hz) at++;
        firstInReach[harmonic] = at;
        for (; at < frequencies.length && frequencies[at] <= highest * hz; at++) {
          const ratio = frequencies[at] / hz;
          const cents = measured[at];
          for (let step = 0; step < sums.length; step++) {
            sums[step] += expected[step] * cents * gaussian(ratio * scales[step] - centre);
          }
        }
      }
      let best = 0;
      for (let step = 1; step < sums.length; step++) if (sums[step] > sums[best]) best = step;
      return { salience: amplitude * sums[best], inharmonicity: inharmonicities[best] };
    });
  };
}
