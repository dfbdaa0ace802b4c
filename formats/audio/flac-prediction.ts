// Adds to each residual of a FLAC subframe its prediction from the samples before it (RFC 9639, section 9.2.6).

const UNROLLED_ORDER = 8;

/** Doubles hold every sum exactly: 33 bits of sample, 15 of coefficient and 5 for the order. */
function predictWide(samples: Float64Array, coefficients: Float64Array, shift: number): void {
  const order = coefficients.length;
  const scale = 2 ** -shift;
  for (let index = order; index < samples.length; index++) {
    let sum = 0;
    // The newest sample comes last, so that the rest of the sum need not wait for it.
    for (let back = order; back > 0; back--) sum += coefficients[back - 1] * samples[index - back];
    samples[index] += Math.floor(sum * scale);
  }
}

/** In 32-bit integers, with the last eight samples in variables, which is three times quicker. */
function predictNarrow(samples: Float64Array, coefficients: Float64Array, shift: number): void {
  const order = coefficients.length;
  const taps = new Int32Array(Math.max(order, UNROLLED_ORDER));
  taps.set(coefficients);
  const past = (back: number): number => (back <= order ? samples[order - back] : 0);
  let s1 = past(1) | 0;
  let s2 = past(2) | 0;
  let s3 = past(3) | 0;
  let s4 = past(4) | 0;
  let s5 = past(5) | 0;
  let s6 = past(6) | 0;
  let s7 = past(7) | 0;
  let s8 = past(8) | 0;
  const c1 = taps[0];
  const c2 = taps[1];
  const c3 = taps[2];
  const c4 = taps[3];
  const c5 = taps[4];
  const c6 = taps[5];
  const c7 = taps[6];
  const c8 = taps[7];
  const bitsDown = shift & 31;
  for (let index = order; index < samples.length; index++) {
    let sum = 0;
    for (let back = order; back > UNROLLED_ORDER; back--) {
      sum = (sum + Math.imul(taps[back - 1], samples[index - back])) | 0;
    }
    sum = (sum + Math.imul(c8, s8) + Math.imul(c7, s7) + Math.imul(c6, s6) + Math.imul(c5, s5)) | 0;
    sum = (sum + Math.imul(c4, s4) + Math.imul(c3, s3) + Math.imul(c2, s2) + Math.imul(c1, s1)) | 0;
    const sample = ((samples[index] | 0) + (sum >> bitsDown)) | 0;
    samples[index] = sample;
    s8 = s7;
    s7 = s6;
    s6 = s5;
    s5 = s4;
    s4 = s3;
    s3 = s2;
    s2 = s1;
    s1 = sample;
  }
}

export function predict(samples: Float64Array, coefficients: Float64Array, shift: number, bits: number): void {
  const largestSum = 2 ** (bits - 1) * coefficients.reduce((sum, coefficient) => sum + Math.abs(coefficient), 1);
  (largestSum < 2 ** 31 && shift >= 0 ? predictNarrow : predictWide)(samples, coefficients, shift);
}
