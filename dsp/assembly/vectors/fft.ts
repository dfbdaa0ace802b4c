// Real FFTs that skip the work on zero padding and on unwanted bins. Sizes are powers of two, from 32.
// Each works in place on `signal`, and `spare` must be as long as the transform.
import { joinLanes, transformBlock } from './fft-passes';
import { blockTwiddlesOf, circleOf, laneTwiddlesOf } from './fft-tables';
import { add, all, evenLanes, highHalves, mul, oddLanes, reversed, sub, zipHigh, zipLow } from './lanes';

/** Where the imaginary parts start. The odd gap keeps them off the cache lines that the real parts compete for. */
function imaginariesOf(reals: usize, size: usize): usize {
  return reals + 2 * size + 320;
}

/** Takes even samples as real parts and odd ones as imaginary parts, and leaves their complex FFT in `spare`. */
function transformPairs(signal: usize, length: usize, size: usize, spare: usize): void {
  const points = size / 8;
  let bytes: usize = 4 * size;
  while (bytes >= 8 * length && bytes > 128) bytes /= 2;
  memory.fill(signal + 4 * length, 0, bytes - 4 * length);
  for (let at = signal; at < signal + bytes; at += 32) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    v128.store(at, evenLanes(low, high));
    v128.store(at, oddLanes(low, high), 16);
  }
  // A block that is longer than the signal has the signal itself as its remainder, so the first passes are copies.
  for (let number: usize = (4 * size) / bytes - 1; number > 0; number--) {
    memory.copy(signal + number * bytes, signal, bytes);
    transformBlock(signal + number * bytes, bytes, number, blockTwiddlesOf(points));
  }
  transformBlock(signal, bytes, 0, blockTwiddlesOf(points));
  joinLanes(signal, points, laneTwiddlesOf(points), spare, imaginariesOf(spare, size));
}

/** Parts the transforms of the even and the odd samples, and joins them into the real signal's bins. */
function finishBins(reals: usize, size: usize, bins: usize, gain: f32, into: usize, asMagnitudes: bool): void {
  const imaginaries = imaginariesOf(reals, size);
  const circle = circleOf(size);
  const scale = all(gain / 2);
  store<f32>(reals + 2 * size, load<f32>(reals));
  store<f32>(imaginaries + 2 * size, load<f32>(imaginaries));
  for (let at: usize = 0, mirror: usize = 2 * size - 12; at < 4 * bins; at += 16, mirror -= 16) {
    const mirrorReal = reversed(v128.load(reals + mirror));
    const mirrorImaginary = reversed(v128.load(imaginaries + mirror));
    const ownReal = v128.load(reals + at);
    const ownImaginary = v128.load(imaginaries + at);
    const oddReal = add(ownImaginary, mirrorImaginary);
    const oddImaginary = sub(mirrorReal, ownReal);
    const cosine = v128.load(circle + 2 * at);
    const sine = v128.load(circle + 2 * at, 16);
    const real = add(add(ownReal, mirrorReal), sub(mul(oddReal, cosine), mul(oddImaginary, sine)));
    const imaginary = add(sub(ownImaginary, mirrorImaginary), add(mul(oddReal, sine), mul(oddImaginary, cosine)));
    if (asMagnitudes) {
      v128.store(into + at, mul(scale, f32x4.sqrt(add(mul(real, real), mul(imaginary, imaginary)))));
    } else {
      v128.store(into + 2 * at, mul(scale, zipLow(real, imaginary)));
      v128.store(into + 2 * at, mul(scale, zipHigh(real, imaginary)), 16);
    }
  }
}

/** Gives real and imaginary parts in turn. */
export function transform(signal: usize, length: usize, size: usize, bins: usize, gain: f32, spare: usize): void {
  transformPairs(signal, length, size, spare);
  finishBins(spare, size, bins, gain, signal, false);
}

export function magnitudes(signal: usize, length: usize, size: usize, bins: usize, gain: f32, spare: usize): void {
  transformPairs(signal, length, size, spare);
  finishBins(spare, size, bins, gain, signal, true);
}

/**
 * The inverse DFT of a real, even spectrum is a cosine transform, which a real FFT of half the size gives (Cooley,
 * Lewis and Welch 1970). Its real parts are the even lags, and its imaginary parts the steps between the odd ones.
 */
export function inverseOfEven(values: usize, bins: usize, size: usize, lags: usize, gain: f32, spare: usize): void {
  const half = size / 2;
  const circle = circleOf(size);
  memory.fill(values + 4 * bins, 0, 4 * (half + 1 - bins));
  // Lag 1 is summed in double precision, since every odd lag inherits its error.
  let odd = <f64>(load<f32>(values + 4 * half) - load<f32>(values)) / 2;
  let lowSum = f64x2.splat(0);
  let highSum = f64x2.splat(0);
  for (let at: usize = 0, mirror = values + 4 * half - 12; at < 2 * half; at += 16, mirror -= 16) {
    const own = v128.load(values + at);
    const mirrored = reversed(v128.load(mirror));
    const mean = mul(all(0.5), add(own, mirrored));
    const gap = sub(own, mirrored);
    const turned = mul(gap, v128.load(circle + 2 * at, 16));
    const term = mul(gap, v128.load(circle + 2 * at));
    v128.store(values + at, add(mean, turned));
    v128.store(mirror, reversed(sub(mean, turned)));
    lowSum = f64x2.add(lowSum, f64x2.promote_low_f32x4(term));
    highSum = f64x2.add(highSum, f64x2.promote_low_f32x4(highHalves(term, term)));
  }
  const sum = f64x2.add(lowSum, highSum);
  odd = 2 * gain * (odd + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  transform(values, half, half, (lags + 1) / 2, 2 * gain, spare);
  for (let at = values + 4; at < values + 4 * lags; at += 8) {
    odd -= load<f32>(at);
    store<f32>(at, <f32>odd);
  }
}
