// A complex FFT of 4 · points values, as four interleaved transforms of `points`, one in each lane, and a last pass
// that joins them. A point is 32 bytes: four real parts, then four imaginary parts.
import { LANE_ENTRY } from './fft-tables';
import { add, highHalves, lowHalves, mul, sub, zipHigh, zipLow } from './lanes';

function realOfProduct(aReal: v128, aImaginary: v128, bReal: v128, bImaginary: v128): v128 {
  return sub(mul(aReal, bReal), mul(aImaginary, bImaginary));
}

function imaginaryOfProduct(aReal: v128, aImaginary: v128, bReal: v128, bImaginary: v128): v128 {
  return add(mul(aReal, bImaginary), mul(aImaginary, bReal));
}

/** Splits one block into two. */
function halve(block: usize, half: usize, twiddles: usize): void {
  const real = v128.load32_splat(twiddles, 8);
  const imaginary = v128.load32_splat(twiddles, 12);
  for (let a = block, b = block + half; a < block + half; a += 32, b += 32) {
    const bReal = realOfProduct(v128.load(b), v128.load(b, 16), real, imaginary);
    const bImaginary = imaginaryOfProduct(v128.load(b), v128.load(b, 16), real, imaginary);
    const aReal = v128.load(a);
    const aImaginary = v128.load(a, 16);
    v128.store(a, add(aReal, bReal));
    v128.store(a, add(aImaginary, bImaginary), 16);
    v128.store(b, sub(aReal, bReal));
    v128.store(b, sub(aImaginary, bImaginary), 16);
  }
}

/** Splits each block between `start` and `end` into four. */
function quarterEach(start: usize, end: usize, quarter: usize, twiddles: usize): void {
  for (let a = start; a < end; a += 3 * quarter, twiddles += 24) {
    const stop = a + quarter;
    do {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      let real = v128.load(b);
      let imaginary = v128.load(b, 16);
      let cosine = v128.load32_splat(twiddles);
      let sine = v128.load32_splat(twiddles, 4);
      const bReal = realOfProduct(real, imaginary, cosine, sine);
      const bImaginary = imaginaryOfProduct(real, imaginary, cosine, sine);
      real = v128.load(d);
      imaginary = v128.load(d, 16);
      cosine = v128.load32_splat(twiddles, 16);
      sine = v128.load32_splat(twiddles, 20);
      const dReal = realOfProduct(real, imaginary, cosine, sine);
      const dImaginary = imaginaryOfProduct(real, imaginary, cosine, sine);
      const oddSumReal = add(bReal, dReal);
      const oddSumImaginary = add(bImaginary, dImaginary);
      const oddGapReal = sub(bReal, dReal);
      const oddGapImaginary = sub(bImaginary, dImaginary);
      real = v128.load(c);
      imaginary = v128.load(c, 16);
      cosine = v128.load32_splat(twiddles, 8);
      sine = v128.load32_splat(twiddles, 12);
      const cReal = realOfProduct(real, imaginary, cosine, sine);
      const cImaginary = imaginaryOfProduct(real, imaginary, cosine, sine);
      real = v128.load(a);
      imaginary = v128.load(a, 16);
      v128.store(a, add(add(real, cReal), oddSumReal));
      v128.store(a, add(add(imaginary, cImaginary), oddSumImaginary), 16);
      v128.store(b, sub(add(real, cReal), oddSumReal));
      v128.store(b, sub(add(imaginary, cImaginary), oddSumImaginary), 16);
      v128.store(c, add(sub(real, cReal), oddGapImaginary));
      v128.store(c, sub(sub(imaginary, cImaginary), oddGapReal), 16);
      v128.store(d, sub(sub(real, cReal), oddGapImaginary));
      v128.store(d, add(sub(imaginary, cImaginary), oddGapReal), 16);
      a += 32;
    } while (a < stop);
  }
}

/** A block of this size stays in the processor's nearest cache. */
const CACHED_BYTES: usize = 16384;

/**
 * Transforms block `number` in place, and leaves its bins in bit-mirrored order. Seen as a polynomial, a block is the
 * signal's remainder by zⁿ − t⁴, and each pass divides it further, down to remainders by z − root.
 */
export function transformBlock(block: usize, bytes: usize, number: usize, twiddles: usize): void {
  const isPowerOfFour = ctz(bytes / 32) % 2 == 0;
  if (isPowerOfFour && bytes <= CACHED_BYTES) {
    for (let quarter = bytes / 4; quarter >= 32; quarter /= 4, number *= 4) {
      quarterEach(block, block + bytes, quarter, twiddles + 24 * number);
    }
    return;
  }
  const parts: usize = isPowerOfFour ? 4 : 2;
  const part = bytes / parts;
  if (isPowerOfFour) quarterEach(block, block + bytes, part, twiddles + 24 * number);
  else halve(block, part, twiddles + 24 * number);
  for (let at: usize = 0; at < parts; at++) transformBlock(block + at * part, part, number * parts + at, twiddles);
}

/** Joins the four lanes' transforms, into arrays of real and of imaginary parts in natural order. */
export function joinLanes(work: usize, points: usize, table: usize, reals: usize, imaginaries: usize): void {
  const gap: usize = 8 * points;
  const span: usize = 4 * points;
  for (let at: usize = 0; at < span; at += 16, table += LANE_ENTRY) {
    // Four consecutive bins lie a quarter of the work apart, in mirrored order. Transposing gives a vector a lane.
    const bin0 = work + load<usize>(table, 96);
    const bin2 = bin0 + gap;
    const bin1 = bin2 + gap;
    const bin3 = bin1 + gap;
    const lowReal01 = zipLow(v128.load(bin0), v128.load(bin1));
    const highReal01 = zipHigh(v128.load(bin0), v128.load(bin1));
    const lowReal23 = zipLow(v128.load(bin2), v128.load(bin3));
    const highReal23 = zipHigh(v128.load(bin2), v128.load(bin3));
    const lowImaginary01 = zipLow(v128.load(bin0, 16), v128.load(bin1, 16));
    const highImaginary01 = zipHigh(v128.load(bin0, 16), v128.load(bin1, 16));
    const lowImaginary23 = zipLow(v128.load(bin2, 16), v128.load(bin3, 16));
    const highImaginary23 = zipHigh(v128.load(bin2, 16), v128.load(bin3, 16));

    const aReal = lowHalves(lowReal01, lowReal23);
    const aImaginary = lowHalves(lowImaginary01, lowImaginary23);
    let real = highHalves(lowReal01, lowReal23);
    let imaginary = highHalves(lowImaginary01, lowImaginary23);
    const bReal = realOfProduct(real, imaginary, v128.load(table), v128.load(table, 16));
    const bImaginary = imaginaryOfProduct(real, imaginary, v128.load(table), v128.load(table, 16));
    real = lowHalves(highReal01, highReal23);
    imaginary = lowHalves(highImaginary01, highImaginary23);
    const cReal = realOfProduct(real, imaginary, v128.load(table, 32), v128.load(table, 48));
    const cImaginary = imaginaryOfProduct(real, imaginary, v128.load(table, 32), v128.load(table, 48));
    real = highHalves(highReal01, highReal23);
    imaginary = highHalves(highImaginary01, highImaginary23);
    const dReal = realOfProduct(real, imaginary, v128.load(table, 64), v128.load(table, 80));
    const dImaginary = imaginaryOfProduct(real, imaginary, v128.load(table, 64), v128.load(table, 80));

    v128.store(reals + at, add(add(aReal, cReal), add(bReal, dReal)));
    v128.store(reals + at + span, add(sub(aReal, cReal), sub(bImaginary, dImaginary)));
    v128.store(reals + at + 2 * span, sub(add(aReal, cReal), add(bReal, dReal)));
    v128.store(reals + at + 3 * span, sub(sub(aReal, cReal), sub(bImaginary, dImaginary)));
    v128.store(imaginaries + at, add(add(aImaginary, cImaginary), add(bImaginary, dImaginary)));
    v128.store(imaginaries + at + span, sub(sub(aImaginary, cImaginary), sub(bReal, dReal)));
    v128.store(imaginaries + at + 2 * span, sub(add(aImaginary, cImaginary), add(bImaginary, dImaginary)));
    v128.store(imaginaries + at + 3 * span, add(sub(aImaginary, cImaginary), sub(bReal, dReal)));
  }
}
