// A parabola for each parameter, fitted to the trials so far. It lets even the trials that lost point the way.
import { type Dimension, isList, nearest, type Range, type Settings } from './dimension.ts';
import type { Trial } from './search.ts';

const SWEEPS = 60;
/** Pulls slopes and curves towards 0, with the weight of this many trials. */
const RIDGE = 0.3;

interface Term {
  readonly dimension: Dimension;
  /** Each trial's distance from the centre, in units of `spread`. */
  readonly distances: readonly number[];
  readonly spread: number;
  slope: number;
  curve: number;
}

/** Distances from the centre's value, and back. Quantities that cannot be negative mostly act by their ratios. */
function scaleOf(
  { low, logarithmic }: Range,
  centre: number,
): { to(value: number): number; from(distance: number): number } {
  if (low < 0 || centre === 0) return { to: (value) => value - centre, from: (distance) => centre + distance };
  const offset = logarithmic ? 0 : centre / 2;
  return {
    to: (value) => Math.log((value + offset) / (centre + offset)),
    from: (distance) => (centre + offset) * Math.exp(distance) - offset,
  };
}

/** Where the model expects a gain. `reach` is the share of the way to go. */
export function modelStep(
  dimensions: readonly Dimension[],
  trials: readonly Trial[],
  centre: Trial,
  reach: number,
): Settings {
  const losses = trials.map(({ score }) => centre.score - score);
  const usualLoss = losses.toSorted((a, b) => a - b)[losses.length >> 1] || 1;
  // Far from the top, a score is no parabola.
  const weights = losses.map((loss) => 1 / (1 + (loss / usualLoss) ** 2));
  const sum = (of: (trial: number) => number): number =>
    weights.reduce((total, weight, at) => total + weight * of(at), 0);

  const terms = dimensions.map((dimension): Term => {
    const own = centre.settings[dimension.name];
    const raw = trials.map(({ settings: { [dimension.name]: value } }) =>
      isList(dimension) ? Number(value !== own) : scaleOf(dimension, own as number).to(value as number),
    );
    const spread = Math.sqrt(sum((at) => raw[at] ** 2) / sum((at) => Number(raw[at] !== 0))) || 1;
    return { dimension, distances: raw.map((distance) => distance / spread), spread, slope: 0, curve: 0 };
  });

  // Least squares, one coefficient at a time.
  const residuals = losses.map((loss) => -loss);
  function refit(feature: (trial: number) => number, before: number, ridge: number): number {
    const energy = sum((at) => feature(at) ** 2);
    const after = (sum((at) => feature(at) * residuals[at]) + before * energy) / (energy + ridge);
    for (const at of residuals.keys()) residuals[at] -= (after - before) * feature(at);
    return after;
  }
  for (let sweep = 0, level = 0; sweep < SWEEPS; sweep++) {
    level = refit(() => 1, level, 0);
    for (const term of terms) {
      term.slope = refit((at) => term.distances[at], term.slope, RIDGE);
      term.curve = refit((at) => term.distances[at] ** 2, term.curve, RIDGE);
    }
  }

  return Object.fromEntries(
    terms.map(({ dimension, spread, slope, curve }) => {
      const own = centre.settings[dimension.name];
      if (isList(dimension)) return [dimension.name, own];
      // A flat parabola's top is far off and uncertain, so every one counts as somewhat curved.
      const top = slope / (2 * Math.max(-curve, usualLoss / 8));
      const distance = reach * spread * Math.max(-1, Math.min(1, top));
      return [dimension.name, nearest(dimension, scaleOf(dimension, own as number).from(distance))];
    }),
  );
}
