// Is a difference real? A paired bootstrap over tracks (Efron 1979).
import { seededRandom } from '../../dsp/random.ts';

export const RESAMPLES = 10_000;
const TAIL = 0.025;

export interface TrackDifference {
  readonly set: string;
  readonly difference: number;
}

export interface Difference {
  /** The mean of the sets' means, as for the scores themselves. */
  readonly difference: number;
  /** The 95 % percentile interval. Absent for a single track. */
  readonly interval?: readonly [low: number, high: number];
  /** Counts of tracks. */
  readonly won: number;
  readonly lost: number;
  readonly tied: number;
}

/** Tracks are drawn from all sets at once. Within its own set, a set's only track would never vary. */
export function bootstrap(tracks: readonly TrackDifference[], seed: number = 1): Difference {
  const sets = [...new Set(tracks.map(({ set }) => set))];
  const setOf = tracks.map(({ set }) => sets.indexOf(set));
  const [sums, counts] = [new Float64Array(sets.length), new Float64Array(sets.length)];
  const meanOf = (draw: (at: number) => number): number => {
    sums.fill(0);
    counts.fill(0);
    for (let at = 0; at < tracks.length; at++) {
      const track = draw(at);
      sums[setOf[track]] += tracks[track].difference;
      counts[setOf[track]]++;
    }
    let [total, present] = [0, 0];
    for (let set = 0; set < sets.length; set++) {
      if (counts[set] > 0) [total, present] = [total + sums[set] / counts[set], present + 1];
    }
    return present > 0 ? total / present : 0;
  };
  const [won, lost] = [1, -1].map((sign) => tracks.filter(({ difference }) => Math.sign(difference) === sign).length);
  const found = { difference: meanOf((at) => at), won, lost, tied: tracks.length - won - lost };
  if (tracks.length < 2) return found;
  const random = seededRandom(seed);
  const draw = (): number => Math.floor(random() * tracks.length);
  const means = Float64Array.from({ length: RESAMPLES }, () => meanOf(draw)).sort();
  return { ...found, interval: [means[TAIL * RESAMPLES], means[(1 - TAIL) * RESAMPLES - 1]] };
}
