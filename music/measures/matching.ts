export const UNMATCHED = -1;

/** For each reference item the index of its estimate, and the other way round; else `UNMATCHED`. */
export interface Matching {
  readonly estimateOf: Int32Array;
  readonly referenceOf: Int32Array;
  readonly size: number;
}

/**
 * A largest one-to-one matching (Hopcroft and Karp 1973). `choices[e]` lists, rising, the references that estimate e
 * may take. Several matchings can be largest, and the overlap ratio depends on which one is found, so ties fall as in
 * mir_eval: estimates choose in the order of their first choice, and paths are traced back from the free references.
 */
export function largestMatching(choices: readonly (readonly number[])[], references: number): Matching {
  const estimateOf = new Int32Array(references).fill(UNMATCHED);
  const referenceOf = new Int32Array(choices.length).fill(UNMATCHED);
  const order = [...choices.keys()].filter((e) => choices[e].length > 0).sort((a, b) => choices[a][0] - choices[b][0]);
  const join = (reference: number, estimate: number): void => {
    estimateOf[reference] = estimate;
    referenceOf[estimate] = reference;
  };
  for (const estimate of order) {
    const free = choices[estimate].find((reference) => estimateOf[reference] === UNMATCHED);
    if (free !== undefined) join(free, estimate);
  }

  for (;;) {
    const waiting = order.filter((estimate) => referenceOf[estimate] === UNMATCHED);
    const { suitors, free } = shortestPaths(waiting, choices, estimateOf);
    if (free.length === 0) return { estimateOf, referenceOf, size: order.length - waiting.length };
    const used = new Set<number>();
    for (const end of free) {
      // An explicit stack, because a path can be as long as the piece.
      const path = [{ reference: end, estimate: UNMATCHED }];
      while (path.length > 0) {
        const step = path[path.length - 1];
        const estimate = suitors.get(step.reference)?.find((suitor) => !used.has(suitor));
        if (estimate === undefined) {
          path.pop();
          continue;
        }
        used.add(estimate);
        step.estimate = estimate;
        if (referenceOf[estimate] === UNMATCHED) break;
        path.push({ reference: referenceOf[estimate], estimate: UNMATCHED });
      }
      for (const { reference, estimate } of path) join(reference, estimate);
    }
  }
}

/** Searches outwards from the waiting estimates, layer by layer, up to the first layer that has a free reference. */
function shortestPaths(
  waiting: readonly number[],
  choices: readonly (readonly number[])[],
  estimateOf: Int32Array,
): { suitors: Map<number, number[]>; free: number[] } {
  const suitors = new Map<number, number[]>();
  for (let layer = waiting; layer.length > 0;) {
    const reached = new Set<number>();
    for (const estimate of layer) {
      for (const reference of choices[estimate]) {
        if (reached.has(reference)) suitors.get(reference)?.push(estimate);
        else if (!suitors.has(reference)) {
          reached.add(reference);
          suitors.set(reference, [estimate]);
        }
      }
    }
    const free = [...reached].filter((reference) => estimateOf[reference] === UNMATCHED);
    if (free.length > 0) return { suitors, free };
    layer = [...reached].map((reference) => estimateOf[reference]);
  }
  return { suitors, free: [] };
}
