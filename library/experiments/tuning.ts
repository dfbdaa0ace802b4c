// What a search found. `pitchpatch tune --json` prints a `Tuning`.
import { bootstrap, type Difference } from './bootstrap.ts';
import type { ScoreName } from './objectives.ts';
import type { Pair } from './pairing.ts';
import type { Dimension, Settings } from './search/dimension.ts';
import type { Trial } from './search/search.ts';

export interface Change {
  readonly before: number;
  readonly after: number;
}

/** The scores of some recordings. The total is the mean of the sets' means, as in `eval`. */
export interface Comparison extends Change, Difference {
  readonly tracks: readonly (Change & Pick<Pair, 'name' | 'set'>)[];
}

export interface Tuning {
  readonly score: ScoreName;
  readonly parameters: readonly Dimension[];
  readonly best: Settings;
  readonly searched: Comparison;
  readonly heldBack?: Comparison;
  /** In the order tried. The first is the patch as it was. */
  readonly trials: readonly Trial[];
  /** Combinations that could not run. */
  readonly skipped: number;
}

const mean = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

/** `scores` has one for each pair. */
export function meanOfSets(pairs: readonly Pair[], scores: readonly number[]): number {
  const sets = new Map<string, number[]>();
  for (const [at, { set }] of pairs.entries())
    if (sets.get(set)?.push(scores[at]) === undefined) sets.set(set, [scores[at]]);
  return mean([...sets.values()].map(mean));
}

export function compare(
  pairs: readonly Pair[],
  before: readonly number[],
  after: readonly number[],
  seed?: number,
): Comparison {
  return {
    before: meanOfSets(pairs, before),
    after: meanOfSets(pairs, after),
    ...bootstrap(
      pairs.map(({ set }, at) => ({ set, difference: after[at] - before[at] })),
      seed,
    ),
    tracks: pairs.map(({ name, set }, at) => ({ name, set, before: before[at], after: after[at] })),
  };
}
