// One layer of the network for one frame, in 16-bit fixed point. Its twin is nodes/dsp/network/layer.ts.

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
  rows: usize,
  width: usize,
  lowest: i32,
): void {
  const floor = i16x8.splat(<i16>lowest);
  const stride = inputWidth * 2;
  for (let row: usize = 0; row < rows; row += 4) {
    let weight = weights;
    for (let unit: usize = 0; unit < width; unit += 8) {
      const bias = biases + (row * width + unit) * 4;
      let a0 = v128.load(bias);
      let a1 = v128.load(bias, 16);
      let b0 = v128.load(bias + width * 4);
      let b1 = v128.load(bias + width * 4, 16);
      let c0 = v128.load(bias + width * 8);
      let c1 = v128.load(bias + width * 8, 16);
      let d0 = v128.load(bias + width * 12);
      let d1 = v128.load(bias + width * 12, 16);
      for (let tap: usize = 0; tap < taps; tap++) {
        let input = <usize>load<u32>(sources + tap * 4) + row * stride;
        const end = input + stride;
        do {
          const w0 = v128.load(weight);
          const w1 = v128.load(weight, 16);
          let pair = v128.load32_splat(input);
          a0 = i32x4.add(a0, i32x4.dot_i16x8_s(pair, w0));
          a1 = i32x4.add(a1, i32x4.dot_i16x8_s(pair, w1));
          pair = v128.load32_splat(input + stride);
          b0 = i32x4.add(b0, i32x4.dot_i16x8_s(pair, w0));
          b1 = i32x4.add(b1, i32x4.dot_i16x8_s(pair, w1));
          pair = v128.load32_splat(input + stride * 2);
          c0 = i32x4.add(c0, i32x4.dot_i16x8_s(pair, w0));
          c1 = i32x4.add(c1, i32x4.dot_i16x8_s(pair, w1));
          pair = v128.load32_splat(input + stride * 3);
          d0 = i32x4.add(d0, i32x4.dot_i16x8_s(pair, w0));
          d1 = i32x4.add(d1, i32x4.dot_i16x8_s(pair, w1));
          weight += 32;
          input += 4;
        } while (input < end);
      }
      const target = output + (row * width + unit) * 2;
      finish(target, a0, a1, floor);
      finish(target + width * 2, b0, b1, floor);
      finish(target + width * 4, c0, c1, floor);
      finish(target + width * 6, d0, d1, floor);
    }
  }
}
