/** The first sample of a flat top counts as the maximum. The ends never do. */
export function isLocalMaximum(values: Float32Array, at: number): boolean {
  return at > 0 && at < values.length - 1 && values[at] > values[at - 1] && values[at] >= values[at + 1];
}

/** The place of the highest local maximum within `radius` of `centre`, or -1 if there is none. */
export function highestMaximumNear(values: Float32Array, centre: number, radius: number): number {
  const last = Math.min(values.length - 2, Math.floor(centre + radius));
  let best = -1;
  for (let at = Math.max(1, Math.ceil(centre - radius)); at <= last; at++) {
    if (isLocalMaximum(values, at) && (best < 0 || values[at] > values[best])) best = at;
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
