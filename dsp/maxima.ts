/** The first sample of a flat top counts as the maximum. The ends never do. */
export function isLocalMaximum(values: Float32Array, at: number): boolean {
  return at > 0 && at < values.length - 1 && values[at] > values[at - 1] && values[at] >= values[at + 1];
}

/** The place of the highest local maximum within `radius` of `centre`, or -1 if there is none. */
export function highestMaximumNear(values: Float32Array, centre: number, radius: number): number {
  const last = Math.min(values.length - 2, Math.floor(centre + radius));
  let best = -1;
  let height = -Infinity;
  for (let at = Math.max(1, Math.ceil(centre - radius)); at <= last; at++) {
    const value = values[at];
    // One branch in place of three, since a noisy spectrum makes each of them a guess.
    if ((+(value > values[at - 1]) & +(value >= values[at + 1]) & +(value > height)) === 0) continue;
    best = at;
    height = value;
  }
  return best;
}

/** How far from the middle one of three evenly spaced points the top of their parabola lies, in steps. */
export function parabolaOffset(left: number, middle: number, right: number): number {
  const curvature = left - 2 * middle + right;
  return curvature < 0 ? (0.5 * (left - right)) / curvature : 0;
}

export function maximumOf(values: Float32Array, from: number = 0): number {
  let most = -Infinity;
  for (let at = from; at < values.length; at++) if (values[at] > most) most = values[at];
  return most;
}

export interface MaximaSearch {
  /** The places to look at. The ends of the array are left out in any case. */
  readonly first: number;
  readonly last: number;
  /** A maximum must exceed this, and also `relativeThreshold` times the highest value of the whole array. */
  readonly threshold: number;
  readonly relativeThreshold: number;
}

/** The places of the local maxima, from low to high. */
export function findMaxima(values: Float32Array, search: MaximaSearch): number[] {
  const threshold = Math.max(search.threshold, search.relativeThreshold * maximumOf(values));
  const places: number[] = [];
  for (let at = search.first; at <= search.last; at++) {
    if (values[at] > threshold && isLocalMaximum(values, at)) places.push(at);
  }
  return places;
}

/** The value that sorting from high to low would put at `rank` (Hoare's selection). It reorders the values. */
function valueAtRank(values: number[], rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] > pivot) left++;
      while (values[right] < pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}

/** The `count` places at which the values are highest, in their old order. Of equal values, the first are kept. */
export function keepHighest(places: number[], values: Float32Array, count: number): number[] {
  if (places.length <= count) return places;
  const heights = places.map((at) => values[at]);
  const least = valueAtRank(heights, count - 1);
  let ties = 0;
  for (let rank = 0; rank < count; rank++) if (heights[rank] === least) ties++;
  return places.filter((at) => values[at] > least || (values[at] === least && ties-- > 0));
}
