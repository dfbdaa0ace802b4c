// asc: --initialMemory 40
// Reads a curve on the semitone grid, and scales the readings to features. Its twin is dsp/grid-kernel.ts.

/** Good to 0.0003, which is far finer than a feature's byte. The shipped weights were trained on these roundings. */
function roughLog2(value: v128): v128 {
  const one = f32x4.splat(1);
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(value, 23), i32x4.splat(127)));
  const mantissa = v128.or(v128.and(value, i32x4.splat(0x7fffff)), one);
  // Three terms of ln m = 2 artanh(z).
  const z = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const square = f32x4.mul(z, z);
  const series = f32x4.add(
    one,
    f32x4.mul(square, f32x4.add(f32x4.splat(1.0 / 3), f32x4.mul(square, f32x4.splat(0.2)))),
  );
  return f32x4.add(exponent, f32x4.mul(f32x4.mul(z, series), f32x4.splat(2 * Mathf.LOG2E)));
}

/** A cell is four weights, the index of the first sample that they weigh, and the span of samples inside it. */
export function readCells(curve: usize, cells: usize, count: usize, output: usize): void {
  for (let at: usize = 0; at < count; at++) {
    const cell = cells + at * 32;
    let sum = f32x4.mul(v128.load(cell), v128.load(curve + <usize>load<u32>(cell, 16) * 4));
    sum = f32x4.add(sum, f32x4.shuffle(sum, sum, 2, 3, 0, 1));
    let most = f32x4.add(sum, f32x4.shuffle(sum, sum, 1, 0, 3, 2));
    const end = load<i32>(cell, 24);
    for (let inside = load<i32>(cell, 20); inside < end; inside += 4) {
      const within = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(end - inside));
      most = f32x4.pmax(most, v128.bitselect(v128.load(curve + <usize>inside * 4), most, within));
    }
    most = f32x4.pmax(most, f32x4.shuffle(most, most, 2, 3, 0, 1));
    most = f32x4.pmax(most, f32x4.shuffle(most, most, 1, 0, 3, 2));
    v128.store32_lane(output + at * 4, most, 0);
  }
}

/** offset + slope · log₂(scale · value), kept from 0 to 1. */
export function toLevels(values: usize, count: usize, scale: f32, offset: f32, slope: f32): void {
  const one = f32x4.splat(1);
  for (let at = values; at < values + count * 4; at += 16) {
    const value = f32x4.pmax(f32x4.splat(1e-30), f32x4.mul(v128.load(at), f32x4.splat(scale)));
    const level = f32x4.add(f32x4.splat(offset), f32x4.mul(roughLog2(value), f32x4.splat(slope)));
    v128.store(at, f32x4.pmin(f32x4.pmax(f32x4.splat(0), level), one));
  }
}

/** ½ + ½ · sign(r) · √|r|, where r = scale · value. */
export function toRoots(values: usize, count: usize, scale: f32): void {
  const half = f32x4.splat(0.5);
  for (let at = values; at < values + count * 4; at += 16) {
    const ratio = f32x4.mul(v128.load(at), f32x4.splat(scale));
    const root = v128.or(f32x4.sqrt(f32x4.abs(ratio)), v128.and(ratio, i32x4.splat(0x80000000)));
    v128.store(at, f32x4.add(half, f32x4.mul(half, root)));
  }
}
