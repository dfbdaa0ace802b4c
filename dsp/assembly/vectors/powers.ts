// Logarithms and powers of two, correct to about the last place of a 32-bit float.
import { add, all, mul, sub } from './lanes';

const BITS_OF_ROOT_HALF = 0x3f3504f3;
/** Adding this rounds a float to a whole number, which then stands in its lowest bits. */
const ROUNDER: f32 = 12582912;

/** For positive values: the exponent, plus the series of artanh for a mantissa between √½ and √2. */
export function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(BITS_OF_ROOT_HALF)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const t = f32x4.div(sub(mantissa, all(1)), add(mantissa, all(1)));
  const square = mul(t, t);
  const tail = add(all(<f32>(2 / (5 * Math.LN2))), mul(square, all(<f32>(2 / (7 * Math.LN2)))));
  const series = add(all(<f32>(2 / Math.LN2)), mul(square, add(all(<f32>(2 / (3 * Math.LN2))), mul(square, tail))));
  return add(f32x4.convert_i32x4_s(exponent), mul(t, series));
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
