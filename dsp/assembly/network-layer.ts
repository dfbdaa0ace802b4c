// asc: --initialMemory 48
// One layer of the network for one frame, in 16-bit fixed point. Its twin is in dsp/network/layer.ts.

const WEIGHT_BITS = 12;

function finish(address: usize, low: v128, high: v128, floor: v128): void {
  const narrowed = i16x8.narrow_i32x4_s(i32x4.shr_s(low, WEIGHT_BITS), i32x4.shr_s(high, WEIGHT_BITS));
  v128.store(address, i16x8.max_s(narrowed, floor));
}

/** Works on four rows and eight outputs at a time, which fills the registers. */
export function applyLayer(
  sources: usize,
  taps: usize,
  inputWidth: usize,
  weights: usize,
  biases: usize,
  output: usize,
  rowList: usize,
  rowCount: usize,
  width: usize,
  lowest: i32,
): void {
  const floor = i16x8.splat(<i16>lowest);
  const stride = inputWidth * 2;
  for (let listed: usize = 0; listed < rowCount; listed += 4) {
    const a = <usize>load<u8>(rowList + listed);
    const b = <usize>load<u8>(rowList + min(listed + 1, rowCount - 1));
    const c = <usize>load<u8>(rowList + min(listed + 2, rowCount - 1));
    const d = <usize>load<u8>(rowList + min(listed + 3, rowCount - 1));
    const toB = (b - a) * stride;
    const toC = (c - a) * stride;
    const toD = (d - a) * stride;
    for (let unit: usize = 0; unit < width; unit += 8) {
      let weight = weights + unit * 4;
      const bias = biases + unit * 4;
      let a0 = v128.load(bias + a * width * 4);
      let a1 = v128.load(bias + a * width * 4, 16);
      let b0 = v128.load(bias + b * width * 4);
      let b1 = v128.load(bias + b * width * 4, 16);
      let c0 = v128.load(bias + c * width * 4);
      let c1 = v128.load(bias + c * width * 4, 16);
      let d0 = v128.load(bias + d * width * 4);
      let d1 = v128.load(bias + d * width * 4, 16);
      for (let tap: usize = 0; tap < taps; tap++) {
        let input = <usize>load<u32>(sources + tap * 4) + a * stride;
        const end = input + stride;
        do {
          const w0 = v128.load(weight);
          const w1 = v128.load(weight, 16);
          let pair = v128.load32_splat(input);
          a0 = i32x4.add(a0, i32x4.dot_i16x8_s(pair, w0));
          a1 = i32x4.add(a1, i32x4.dot_i16x8_s(pair, w1));
          pair = v128.load32_splat(input + toB);
          b0 = i32x4.add(b0, i32x4.dot_i16x8_s(pair, w0));
          b1 = i32x4.add(b1, i32x4.dot_i16x8_s(pair, w1));
          pair = v128.load32_splat(input + toC);
          c0 = i32x4.add(c0, i32x4.dot_i16x8_s(pair, w0));
          c1 = i32x4.add(c1, i32x4.dot_i16x8_s(pair, w1));
          pair = v128.load32_splat(input + toD);
          d0 = i32x4.add(d0, i32x4.dot_i16x8_s(pair, w0));
          d1 = i32x4.add(d1, i32x4.dot_i16x8_s(pair, w1));
          weight += width * 4;
          input += 4;
        } while (input < end);
      }
      const target = output + unit * 2;
      finish(target + a * width * 2, a0, a1, floor);
      finish(target + b * width * 2, b0, b1, floor);
      finish(target + c * width * 2, c0, c1, floor);
      finish(target + d * width * 2, d0, d1, floor);
    }
  }
}

/** A list of the pairs of inputs that are not both 0, and beside it, where the weights of each lie. */
const MOST_PAIRS = (64 * 128) / 2;
const TO_WEIGHTS = 4 * MOST_PAIRS + 320;
const PAIRS = memory.data(2 * TO_WEIGHTS, 64);
const UNREAD = memory.data(32, 32);
/** For each choice among four lanes, the bytes that bring the chosen ones to the front. */
const PACKINGS = memory.data(16 * 16, 16);
for (let choice = 0; choice < 16; choice++) {
  for (let lane = 0, at = PACKINGS + 16 * choice; lane < 4; lane++) {
    store<u32>(at, 0x03020100 + 0x04040404 * lane);
    at += 4 * ((choice >> lane) & 1);
  }
}

/** Lists one row's pairs without a branch, since their zeros cannot be foreseen, and gives the list's end. */
function listPairs(sources: usize, taps: usize, stride: usize, row: usize, weights: usize, width: i32): usize {
  let places = i32x4.add(i32x4.splat(<i32>weights), i32x4(0, 4 * width, 8 * width, 12 * width));
  const step = i32x4.splat(16 * width);
  let entry = PAIRS;
  for (let tap: usize = 0; tap < taps; tap++) {
    let at = <usize>load<u32>(sources + tap * 4) + row * stride;
    const end = at + stride;
    do {
      const pairs = v128.load(at);
      const choice = i32x4.bitmask(i32x4.eq(pairs, i32x4.splat(0))) ^ 15;
      const packing = v128.load(16 * choice, PACKINGS);
      v128.store(entry, i8x16.swizzle(pairs, packing));
      v128.store(entry, i8x16.swizzle(places, packing), TO_WEIGHTS);
      entry += 4 * popcnt(choice);
      places = i32x4.add(places, step);
      at += 16;
    } while (at < end);
  }
  return entry;
}

function addProduct(sums: v128, pair: v128, weights: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(pair, weights));
}

// A class, because TypeScript's tools read `@inline` only on a method.
class Blocks {
  /** Sums the list for up to four blocks of eight outputs. Each caller's constant `blocks` leaves only the code it needs. */
  // prettier-ignore
  @inline
  static sum(blocks: i32, end: usize, firstWeight: usize, bias: usize, output: usize, floor: v128): void {
    let a0 = v128.load(bias), a1 = v128.load(bias, 16), b0 = v128.load(bias, 32), b1 = v128.load(bias, 48);
    let c0 = v128.load(bias, 64), c1 = v128.load(bias, 80), d0 = v128.load(bias, 96), d1 = v128.load(bias, 112);
    for (let entry = PAIRS; entry < end; entry += 4) {
      const pair = v128.load32_splat(entry);
      const at = firstWeight + load<u32>(entry, TO_WEIGHTS);
      a0 = addProduct(a0, pair, v128.load(at)); a1 = addProduct(a1, pair, v128.load(at, 16));
      // Without this, V8 loads all eight weights before it uses one, and runs out of registers.
      if (blocks > 3) { v128.store(UNREAD, a0); v128.store(UNREAD, a1, 16); }
      if (blocks > 1) { b0 = addProduct(b0, pair, v128.load(at, 32)); b1 = addProduct(b1, pair, v128.load(at, 48)); }
      if (blocks > 2) { c0 = addProduct(c0, pair, v128.load(at, 64)); c1 = addProduct(c1, pair, v128.load(at, 80)); }
      if (blocks > 3) { d0 = addProduct(d0, pair, v128.load(at, 96)); d1 = addProduct(d1, pair, v128.load(at, 112)); }
    }
    finish(output, a0, a1, floor);
    if (blocks > 1) finish(output + 16, b0, b1, floor);
    if (blocks > 2) finish(output + 32, c0, c1, floor);
    if (blocks > 3) finish(output + 48, d0, d1, floor);
  }
}

/** The same result, faster where many inputs are 0, as all layers' outputs are. Works on one row at a time. */
export function applySparseLayer(
  sources: usize,
  taps: usize,
  inputWidth: usize,
  weights: usize,
  biases: usize,
  output: usize,
  rowList: usize,
  rowCount: usize,
  width: usize,
  lowest: i32,
): void {
  for (let listed: usize = 0; listed < rowCount; listed++) {
    const row = <usize>load<u8>(rowList + listed);
    const end = listPairs(sources, taps, inputWidth * 2, row, weights, <i32>width);
    for (let unit: usize = 0; unit < width;) {
      const bias = biases + (row * width + unit) * 4;
      const target = output + (row * width + unit) * 2;
      const floor = i16x8.splat(<i16>lowest);
      const blocks: usize = (width - unit) % 32 == 0 ? 4 : min(3, (width - unit) / 8);
      if (blocks == 4) Blocks.sum(4, end, unit * 4, bias, target, floor);
      else if (blocks == 3) Blocks.sum(3, end, unit * 4, bias, target, floor);
      else if (blocks == 2) Blocks.sum(2, end, unit * 4, bias, target, floor);
      else Blocks.sum(1, end, unit * 4, bias, target, floor);
      unit += 8 * blocks;
    }
  }
}

/** Computes only the first output of each row, from `weights` of its own. Lists the rows where it is above 0, and counts them. */
export function listOpenRows(
  sources: usize,
  taps: usize,
  inputWidth: usize,
  weights: usize,
  biases: usize,
  rowList: usize,
  rows: usize,
  width: usize,
): usize {
  let count: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    let sums = v128.load32_zero(biases + row * width * 4);
    for (let tap: usize = 0, weight = weights; tap < taps; tap++) {
      const first = <usize>load<u32>(sources + tap * 4) + row * inputWidth * 2;
      for (let at = first; at < first + inputWidth * 2; at += 16, weight += 16) {
        sums = addProduct(sums, v128.load(at), v128.load(weight));
      }
    }
    sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
    store<u8>(rowList + count, row);
    count += usize((i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1)) >> WEIGHT_BITS > 0);
  }
  return count;
}

export function fillRows(output: usize, rowList: usize, rowCount: usize, width: usize, value: i32): void {
  for (let listed: usize = 0; listed < rowCount; listed++) {
    const first = output + <usize>load<u8>(rowList + listed) * width * 2;
    for (let at = first; at < first + width * 2; at += 16) v128.store(at, i16x8.splat(<i16>value));
  }
}

/** The byte of each feature. Adding 2²³ leaves a whole number in the low bits, and is faster than a conversion. */
function bytesOf(features: v128): v128 {
  const top = f32x4.splat(255);
  const scaled = f32x4.pmin(f32x4.pmax(f32x4.splat(0), f32x4.mul(features, top)), top);
  const whole = f32x4.floor(f32x4.add(scaled, f32x4.splat(0.5)));
  return v128.and(f32x4.add(whole, f32x4.splat(8388608)), i32x4.splat(255));
}

/** Rounds `count` features, a multiple of 8, to bytes and scales them to activations. */
export function quantise(features: usize, count: usize, output: usize, scale: i32): void {
  for (let at: usize = 0; at < count; at += 8) {
    const bytes = i16x8.narrow_i32x4_s(
      bytesOf(v128.load(features + at * 4)),
      bytesOf(v128.load(features + at * 4, 16)),
    );
    v128.store(output + at * 2, i16x8.mul(bytes, i16x8.splat(<i16>scale)));
  }
}
