// asc: --initialMemory 20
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
    let weight = weights;
    for (let unit: usize = 0; unit < width; unit += 8) {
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
          weight += 32;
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

/** The start of the memory holds a list, in which each entry is a pair of inputs and the offset of its weights. */
const PAIRS: usize = 0;

/** Lists the pairs of one row's inputs that are not both 0, and gives the list's end. */
function listPairs(sources: usize, taps: usize, stride: usize, row: usize): usize {
  let entry = PAIRS;
  for (let tap: usize = 0; tap < taps; tap++) {
    const first = <usize>load<u32>(sources + tap * 4) + row * stride;
    let any = i32x4.splat(0);
    for (let at = first; at < first + stride; at += 16) any = v128.or(any, v128.load(at));
    if (!v128.any_true(any)) continue;
    for (let at = first, weight = tap * stride * 8; at < first + stride; at += 4, weight += 32) {
      const pair = load<u32>(at);
      store<u32>(entry, pair);
      store<u32>(entry, weight, 4);
      entry += (<usize>(pair != 0)) << 3;
    }
  }
  return entry;
}

/** The same result, faster where most inputs are 0, as behind the gate. Works on one row and 16 outputs at a time. */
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
  const floor = i16x8.splat(<i16>lowest);
  const unitBytes = taps * inputWidth * 2;
  for (let listed: usize = 0; listed < rowCount; listed++) {
    const row = <usize>load<u8>(rowList + listed);
    const end = listPairs(sources, taps, inputWidth * 2, row);
    for (let a: usize = 0; a < width; a += 16) {
      const b = min(a + 8, width - 8);
      const weightsOfA = weights + a * unitBytes;
      const weightsOfB = weights + b * unitBytes;
      let a0 = v128.load(biases + (row * width + a) * 4);
      let a1 = v128.load(biases + (row * width + a) * 4, 16);
      let b0 = v128.load(biases + (row * width + b) * 4);
      let b1 = v128.load(biases + (row * width + b) * 4, 16);
      for (let entry = PAIRS; entry < end; entry += 8) {
        const pair = v128.load32_splat(entry);
        const offset = <usize>load<u32>(entry, 4);
        a0 = i32x4.add(a0, i32x4.dot_i16x8_s(pair, v128.load(weightsOfA + offset)));
        a1 = i32x4.add(a1, i32x4.dot_i16x8_s(pair, v128.load(weightsOfA + offset, 16)));
        b0 = i32x4.add(b0, i32x4.dot_i16x8_s(pair, v128.load(weightsOfB + offset)));
        b1 = i32x4.add(b1, i32x4.dot_i16x8_s(pair, v128.load(weightsOfB + offset, 16)));
      }
      finish(output + (row * width + a) * 2, a0, a1, floor);
      finish(output + (row * width + b) * 2, b0, b1, floor);
    }
  }
}

/** Rounds `count` features, a multiple of 8, to bytes and scales them to activations. */
export function quantise(features: usize, count: usize, output: usize, scale: i32): void {
  const top = f32x4.splat(255);
  const zero = f32x4.splat(0);
  for (let at: usize = 0; at < count; at += 8) {
    const low = f32x4.pmin(f32x4.pmax(zero, f32x4.mul(v128.load(features + at * 4), top)), top);
    const high = f32x4.pmin(f32x4.pmax(zero, f32x4.mul(v128.load(features + at * 4, 16), top)), top);
    const half = f32x4.splat(0.5);
    const bytes = i16x8.narrow_i32x4_s(
      i32x4.trunc_sat_f32x4_s(f32x4.add(low, half)),
      i32x4.trunc_sat_f32x4_s(f32x4.add(high, half)),
    );
    v128.store(output + at * 2, i16x8.mul(bytes, i16x8.splat(<i16>scale)));
  }
}
