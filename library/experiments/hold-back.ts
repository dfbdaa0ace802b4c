import { hashOf } from '../../graph-runtime/plan/hash.ts';
import type { Pair } from './pairing.ts';

/**
 * Chooses the recordings that a search does not see. Sets give in proportion to their size, and keep one recording if
 * they can. The choice depends only on the names, so that searches with different seeds can be compared.
 */
export function holdBack(pairs: readonly Pair[], share: number): Set<Pair> {
  const count = share === 0 ? 0 : Math.min(pairs.length - 1, Math.max(1, Math.round(share * pairs.length)));
  const shuffled = pairs.toSorted((a, b) => (hashOf(a.name) < hashOf(b.name) ? -1 : 1));
  const sizes = new Map<string, number>();
  const ranked = shuffled.map((pair) => {
    const rank = sizes.get(pair.set) ?? 0;
    sizes.set(pair.set, rank + 1);
    return { pair, rank };
  });
  const turnOf = ({ pair, rank }: (typeof ranked)[number]): number => {
    const size = sizes.get(pair.set) ?? 1;
    return rank === size - 1 ? 1 : (rank + 0.5) / size;
  };
  return new Set(
    ranked
      .sort((a, b) => turnOf(a) - turnOf(b))
      .slice(0, count)
      .map(({ pair }) => pair),
  );
}
