// Powers, correct to about the last place of a 32-bit float.
import { add, all, mul, sub } from './lanes';

/** Adding this rounds a float to a whole number, which then stands in its lowest bits. */
const ROUNDER: f32 = 12582912;

/** The entry for the leading bits of the float at `value`: its exponent, and three bits of its mantissa. */
function entryOf(value: usize): usize {
  return ((<usize>load<u16>(value, 2)) >> 2) & 0x1ffc;
}

/**
 * `table` has the power of the middle of each span of floats with the same leading bits. A binomial series goes from
 * there to the value, which is at most a seventeenth away. Works in place.
 */
export function raise(values: usize, length: usize, exponent: f32, table: usize): void {
  const second = (exponent * (exponent - 1)) / 2;
  const third = (second * (exponent - 2)) / 3;
  let at = values;
  do {
    const mantissa = v128.or(v128.and(v128.load(at), i32x4.splat(0x7fffff)), all(1));
    const middle = v128.or(v128.and(mantissa, i32x4.splat(0x3ff00000)), i32x4.splat(0x80000));
    const gap = f32x4.div(sub(mantissa, middle), middle);
    const excess = mul(gap, add(all(exponent), mul(gap, add(all(second), mul(gap, all(third))))));
    let powers = v128.load32_zero(table + entryOf(at));
    powers = v128.load32_lane(table + entryOf(at + 4), powers, 1);
    powers = v128.load32_lane(table + entryOf(at + 8), powers, 2);
    powers = v128.load32_lane(table + entryOf(at + 12), powers, 3);
    v128.store(at, add(powers, mul(powers, excess)));
  } while ((at += 16) < values + 4 * length);
}

/** The Taylor series of 2^f for |f| ≤ ½. Its terms are grouped so that few of them wait for each other. */
function twoToFraction(f: v128): v128 {
  const square = mul(f, f);
  const low = add(all(1), mul(f, all(0.69314718)));
  const middle = add(all(0.24022651), mul(f, all(0.05550411)));
  const high = add(add(all(0.00961813), mul(f, all(0.00133336))), mul(square, all(0.00015404)));
  return add(low, mul(square, add(middle, mul(square, high))));
}

/** Gives 0 for NaN, and where the result would be too small for a normal float. */
export function exp2(x: v128): v128 {
  const rounded = add(x, all(ROUNDER));
  const power = i32x4.add(twoToFraction(sub(x, sub(rounded, all(ROUNDER)))), i32x4.shl(rounded, 23));
  return v128.and(power, f32x4.gt(x, all(-125)));
}

export function twoToEach(values: usize, length: usize): void {
  let at = values;
  do v128.store(at, exp2(v128.load(at)));
  while ((at += 16) < values + 4 * length);
}
