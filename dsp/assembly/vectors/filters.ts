import { accumulateUp, add, all, clearTail, lastLane, mul, powersOf, sub, sumOfLanes } from './lanes';

/** The sum of four consecutive vectors at `columns`, each weighted by one of the factors. */
function combine(columns: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  return add(
    add(mul(a, v128.load(columns)), mul(b, v128.load(columns, 16))),
    add(mul(c, v128.load(columns, 32)), mul(d, v128.load(columns, 48))),
  );
}

/** Filters four samples at a time, with the matrices of `blockMatrices` in dsp/kernels/block-filter.ts. */
function filter(start: usize, vectors: usize, step: isize, matrices: usize): void {
  let state = all(0);
  for (let at = start; vectors > 0; vectors--, at += step) {
    const x0 = v128.load32_splat(at);
    const x1 = v128.load32_splat(at, 4);
    const x2 = v128.load32_splat(at, 8);
    const x3 = v128.load32_splat(at, 12);
    const s0 = v128.shuffle<f32>(state, state, 0, 0, 0, 0);
    const s1 = v128.shuffle<f32>(state, state, 1, 1, 1, 1);
    const s2 = v128.shuffle<f32>(state, state, 2, 2, 2, 2);
    const s3 = lastLane(state);
    state = add(combine(matrices + 128, x0, x1, x2, x3), combine(matrices + 192, s0, s1, s2, s3));
    v128.store(at, add(combine(matrices, x0, x1, x2, x3), combine(matrices + 64, s0, s1, s2, s3)));
  }
}

export function filterZeroPhase(block: usize, length: usize, matrices: usize): void {
  const vectors = (length + 3) >> 2;
  clearTail(block, length);
  filter(block, vectors, 16, matrices);
  clearTail(block, length);
  filter(block + 16 * (vectors - 1), vectors, -16, matrices + 256);
}

/** Passes a signal through one all-pass, and gives the result's correlation with `original`. */
function delayWarped(input: usize, output: usize, original: usize, length: usize, warping: f32): f64 {
  const pole = all(warping);
  const poleSquared = mul(pole, pole);
  const powers = powersOf(warping);
  let state = all(0);
  let correlation = all(0);
  store<f32>(input - 4, 0);
  for (let at: usize = 0; at < 4 * length; at += 16) {
    const drive = sub(v128.load(input + at - 4), mul(pole, v128.load(input + at)));
    const delayed = add(accumulateUp(drive, pole, poleSquared), mul(powers, state));
    state = lastLane(delayed);
    v128.store(output + at, delayed);
    correlation = add(correlation, mul(delayed, v128.load(original + at)));
  }
  return sumOfLanes(correlation);
}

/** `rows` starts with the block, and gets its delayed versions, `stride` bytes apart. Writes lags 1 to `order`. */
export function warpedAutocorrelation(
  rows: usize,
  stride: usize,
  length: usize,
  order: usize,
  warping: f32,
  autocorrelation: usize,
): void {
  clearTail(rows, length);
  for (let lag: usize = 1; lag <= order; lag++) {
    const output = rows + lag * stride;
    store<f64>(autocorrelation + 8 * lag, delayWarped(output - stride, output, rows, length, warping));
  }
}

/** Adds rows 1 to `order` to row 0, each times its coefficient. */
export function weightedSum(rows: usize, stride: usize, length: usize, order: usize, coefficients: usize): void {
  for (let at = rows; at < rows + 4 * length; at += 64) {
    let a = v128.load(at);
    let b = v128.load(at, 16);
    let c = v128.load(at, 32);
    let d = v128.load(at, 48);
    for (let lag: usize = 1, row = at + stride; lag <= order; lag++, row += stride) {
      const coefficient = v128.load32_splat(coefficients + 4 * lag);
      a = add(a, mul(coefficient, v128.load(row)));
      b = add(b, mul(coefficient, v128.load(row, 16)));
      c = add(c, mul(coefficient, v128.load(row, 32)));
      d = add(d, mul(coefficient, v128.load(row, 48)));
    }
    v128.store(at, a);
    v128.store(at, b, 16);
    v128.store(at, c, 32);
    v128.store(at, d, 48);
  }
}
