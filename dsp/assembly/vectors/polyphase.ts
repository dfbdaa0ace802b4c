import { add, all, highHalves, lowHalves, mul, zipHigh, zipLow } from './lanes';

function addProducts(sum: v128, samples: usize, low: v128, high: v128): v128 {
  return add(sum, add(mul(v128.load(samples), low), mul(v128.load(samples, 16), high)));
}

/** One row of weights against the samples at four places. `bytes` is a multiple of 32. */
function dotProducts(weights: usize, bytes: usize, a: usize, b: usize, c: usize, d: usize): v128 {
  let first = all(0);
  let second = all(0);
  let third = all(0);
  let fourth = all(0);
  for (let at: usize = 0; at < bytes; at += 32) {
    const low = v128.load(weights + at);
    const high = v128.load(weights + at, 16);
    first = addProducts(first, a + at, low, high);
    second = addProducts(second, b + at, low, high);
    third = addProducts(third, c + at, low, high);
    fourth = addProducts(fourth, d + at, low, high);
  }
  const front = add(zipLow(first, second), zipHigh(first, second));
  const back = add(zipLow(third, fourth), zipHigh(third, fourth));
  return add(lowHalves(front, back), highHalves(front, back));
}

/** The same for one place, in all lanes. It adds in the same order, so that no output depends on how the input is cut. */
function dotProduct(weights: usize, bytes: usize, samples: usize): v128 {
  let sum = all(0);
  for (let at: usize = 0; at < bytes; at += 32) {
    sum = addProducts(sum, samples + at, v128.load(weights + at), v128.load(weights + at, 16));
  }
  const pairs = add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
  return add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/**
 * The arguments are those of `Polyphase` in dsp/polyphase.ts. Outputs that lie `phases` apart share their weights, so
 * four such are computed at once. Near the end, one stands in for those that are missing. In a live block, or at a
 * rare rate, an output has no such partner and is computed alone.
 */
export function applyPolyphase(
  samples: usize,
  table: usize,
  taps: usize,
  rows: usize,
  step: usize,
  phases: usize,
  phase: usize,
  into: usize,
  count: usize,
): void {
  const bytes: usize = 4 * taps;
  const wholeStep: usize = 4 * (step / phases);
  const phaseStep = step % phases;
  for (let group: usize = 0; group < count; group += 4 * phases, samples += 12 * step) {
    for (let at = group, end = min(count, group + phases); at < end; at++) {
      const second = usize(at + phases < count);
      const third: usize = 2 * usize(at + 2 * phases < count);
      const fourth: usize = 3 * usize(at + 3 * phases < count);
      const b = samples + 4 * step * second;
      const c = samples + 4 * step * third;
      const d = samples + 4 * step * fourth;
      let row = phase;
      let share: f32 = 1;
      if (rows != phases) {
        const place = (<f64>phase * rows) / phases;
        row = <usize>place;
        share = <f32>(1 - (place - row));
      }
      let sums = all(0);
      // Between two rows, this runs once for each. A single call is inlined, and two would not be.
      for (const last = row + usize(rows != phases); row <= last; row++, share = 1 - share) {
        const weights = table + row * bytes;
        const products = second ? dotProducts(weights, bytes, samples, b, c, d) : dotProduct(weights, bytes, samples);
        sums = add(sums, mul(all(share), products));
      }
      v128.store32_lane(into + 4 * at, sums, 0);
      v128.store32_lane(into + 4 * (at + phases * second), sums, 1);
      v128.store32_lane(into + 4 * (at + phases * third), sums, 2);
      v128.store32_lane(into + 4 * (at + phases * fourth), sums, 3);
      phase += phaseStep;
      const carries = phase >= phases;
      samples += wholeStep + select<usize>(4, 0, carries);
      phase -= select<usize>(phases, 0, carries);
    }
  }
}
