// These work in place, on their first array.
import { add, all, clearTail, highHalves, lowHalves, mul, sub, sumOfLanes } from './lanes';

export function multiply(values: usize, factors: usize, length: usize): void {
  for (let at: usize = 0; at < 4 * length; at += 16) {
    v128.store(values + at, mul(v128.load(values + at), v128.load(factors + at)));
  }
}

export function addArrays(values: usize, others: usize, length: usize): void {
  for (let at: usize = 0; at < 4 * length; at += 16) {
    v128.store(values + at, add(v128.load(values + at), v128.load(others + at)));
  }
}

export function shiftAndScale(values: usize, length: usize, offset: f32, gain: f32): void {
  let at = values;
  do v128.store(at, mul(all(gain), sub(v128.load(at), all(offset))));
  while ((at += 16) < values + 4 * length);
}

export function positivePart(values: usize, length: usize): void {
  for (let at = values; at < values + 4 * length; at += 16) v128.store(at, f32x4.pmax(all(0), v128.load(at)));
}

export function energy(values: usize, length: usize): f64 {
  clearTail(values, length);
  clearTail(values, length + 4);
  let first = all(0);
  let second = all(0);
  for (let at = values; at < values + 4 * length; at += 32) {
    first = add(first, mul(v128.load(at), v128.load(at)));
    second = add(second, mul(v128.load(at, 16), v128.load(at, 16)));
  }
  return sumOfLanes(add(first, second));
}

/** Stores the sum and the sum of squares, as two 64-bit floats. */
export function sums(values: usize, length: usize, into: usize): void {
  clearTail(values, length);
  let sum = f64x2.splat(0);
  let squares = f64x2.splat(0);
  for (let at = values; at < values + 4 * length; at += 16) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(at));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(at, 8));
    sum = f64x2.add(sum, f64x2.add(low, high));
    squares = f64x2.add(squares, f64x2.add(f64x2.mul(low, low), f64x2.mul(high, high)));
  }
  v128.store(into, f64x2.add(lowHalves(sum, squares), highHalves(sum, squares)));
}

export function squareRoot(values: usize, length: usize, gain: f32): void {
  let at = values;
  do v128.store(at, f32x4.sqrt(mul(all(gain), f32x4.abs(v128.load(at)))));
  while ((at += 16) < values + 4 * length);
}
