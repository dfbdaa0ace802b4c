// The interpolation of dsp/half-band.ts.
import { add, all, mul, zipHigh, zipLow } from './lanes';

function interleave(values: v128, midpoints: v128, into: usize): void {
  v128.store(into, zipLow(values, midpoints));
  v128.store(into, zipHigh(values, midpoints), 16);
}

/** Puts a midpoint after each value of an even function. `values` needs room before it for `count` more. */
export function doubleGrid(values: usize, weights: usize, count: usize, into: usize, outputs: usize): void {
  for (let reach: usize = 4; reach < 4 * count; reach += 4) store<f32>(values - reach, load<f32>(values + reach));
  for (let at = into; at < into + 4 * outputs; at += 128, values += 64) {
    let a = all(0);
    let b = all(0);
    let c = all(0);
    let d = all(0);
    // From the outside in, so that the small terms are summed first.
    let left = values - 4 * (count - 1);
    let right = values + 4 * count;
    let weight = weights + 4 * count;
    do {
      const factor = v128.load32_splat((weight -= 4));
      a = add(a, mul(factor, add(v128.load(left), v128.load(right))));
      b = add(b, mul(factor, add(v128.load(left, 16), v128.load(right, 16))));
      c = add(c, mul(factor, add(v128.load(left, 32), v128.load(right, 32))));
      d = add(d, mul(factor, add(v128.load(left, 48), v128.load(right, 48))));
    } while ((left += 4) < (right -= 4));
    interleave(v128.load(values), a, at);
    interleave(v128.load(values, 16), b, at + 32);
    interleave(v128.load(values, 32), c, at + 64);
    interleave(v128.load(values, 48), d, at + 96);
  }
}
