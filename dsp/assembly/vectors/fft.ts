// Real FFTs that skip the work on zero padding and on unwanted bins. Sizes are powers of two, from 32.
// Each works in place on `signal`, and `spare` must be as long as the transform.
import { joinLanes, transformBlock } from './fft-passes';
import { blockTwiddlesOf, circleOf, laneTwiddlesOf } from './fft-tables';
import { add, all, evenLanes, highHalves, lowHalves, mul, oddLanes, reversed, sub, zipHigh, zipLow } from './lanes';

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
  // The transform is periodic, so bin 0 is its own mirror image.
  store<f32>(spare + 2 * size, load<f32>(spare));
  store<f32>(imaginariesOf(spare, size) + 2 * size, load<f32>(imaginariesOf(spare, size)));
}

function lengthOf(real: v128, imaginary: v128): v128 {
  return f32x4.sqrt(add(mul(real, real), mul(imaginary, imaginary)));
}

/** What `finishBins` writes. As type arguments, these give each kind a loop without branches. */
class Parts {}
class Magnitudes {}
/** Bins from both ends of the spectrum, which share most of their arithmetic. */
class MirroredMagnitudes {}

/** Parts the transforms of the even and the odd samples, and joins them into the real signal's first bins. */
function finishBins<Output>(reals: usize, size: usize, bins: usize, gain: f32, into: usize): void {
  const imaginaries = imaginariesOf(reals, size);
  const circle = circleOf(size);
  const scale = all(gain / 2);
  let at: usize = 0;
  do {
    const mirror: usize = 2 * size - 12 - at;
    const mirrorReal = reversed(v128.load(reals + mirror));
    const mirrorImaginary = reversed(v128.load(imaginaries + mirror));
    const ownReal = v128.load(reals + at);
    const ownImaginary = v128.load(imaginaries + at);
    const oddReal = add(ownImaginary, mirrorImaginary);
    const oddImaginary = sub(mirrorReal, ownReal);
    const cosine = v128.load(circle + 2 * at);
    const sine = v128.load(circle + 2 * at, 16);
    const evenReal = add(ownReal, mirrorReal);
    const evenImaginary = sub(ownImaginary, mirrorImaginary);
    const turnedReal = sub(mul(oddReal, cosine), mul(oddImaginary, sine));
    const turnedImaginary = add(mul(oddReal, sine), mul(oddImaginary, cosine));
    const real = add(evenReal, turnedReal);
    const imaginary = add(evenImaginary, turnedImaginary);
    if (idof<Output>() == idof<Parts>()) {
      v128.store(into + 2 * at, mul(scale, zipLow(real, imaginary)));
      v128.store(into + 2 * at, mul(scale, zipHigh(real, imaginary)), 16);
    } else v128.store(into + at, mul(scale, lengthOf(real, imaginary)));
    if (idof<Output>() == idof<MirroredMagnitudes>()) {
      const mirrored = lengthOf(sub(evenReal, turnedReal), sub(evenImaginary, turnedImaginary));
      v128.store(into + mirror, mul(scale, reversed(mirrored)));
    }
  } while ((at += 16) < 4 * bins);
}

/** Gives real and imaginary parts in turn. */
export function transform(signal: usize, length: usize, size: usize, bins: usize, gain: f32, spare: usize): void {
  transformPairs(signal, length, size, spare);
  finishBins<Parts>(spare, size, bins, gain, signal);
}

export function magnitudes(signal: usize, length: usize, size: usize, bins: usize, gain: f32, spare: usize): void {
  transformPairs(signal, length, size, spare);
  if (bins > (3 * size) / 8) finishBins<MirroredMagnitudes>(spare, size, size / 4 + 1, gain, signal);
  else finishBins<Magnitudes>(spare, size, bins, gain, signal);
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
  let at: usize = 0;
  do {
    const mirror = values + 4 * half - 12 - at;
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
  } while ((at += 16) < 2 * half);
  const sum = f64x2.add(lowSum, highSum);
  odd = 2 * gain * (odd + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  transform(values, half, half, (lags + 1) / 2, 2 * gain, spare);
  let before = f64x2.splat(odd);
  for (let four = values; four < values + 4 * lags; four += 16) {
    const parts = v128.load(four);
    const steps = f64x2.promote_low_f32x4(oddLanes(parts, parts));
    const both = f64x2.add(steps, lowHalves(all(0), steps));
    const odds = f32x4.demote_f64x2_zero(f64x2.sub(before, both));
    before = f64x2.sub(before, highHalves(both, both));
    v128.store(four, zipLow(evenLanes(parts, parts), odds));
  }
}
