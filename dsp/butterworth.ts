export interface Biquad {
  readonly b0: number;
  readonly b1: number;
  readonly b2: number;
  readonly a1: number;
  readonly a2: number;
}

const PASS_THROUGH: Biquad = { b0: 1, b1: 0, b2: 0, a1: 0, a2: 0 };

/** Second order, by the bilinear transform. A cut-off of 0, or at or above half the sample rate, filters nothing. */
export function butterworth(kind: 'low-pass' | 'high-pass', cutoffHz: number, sampleRate: number): Biquad {
  if (cutoffHz <= 0 || cutoffHz >= sampleRate / 2) return PASS_THROUGH;
  const warped = Math.tan((Math.PI * cutoffHz) / sampleRate);
  const scale = 1 / (1 + Math.SQRT2 * warped + warped ** 2);
  const b0 = kind === 'low-pass' ? warped ** 2 * scale : scale;
  const [a1, a2] = [2 * (warped ** 2 - 1) * scale, (1 - Math.SQRT2 * warped + warped ** 2) * scale];
  return { b0, b1: kind === 'low-pass' ? 2 * b0 : -2 * b0, b2: b0, a1, a2 };
}

function filterInPlace(block: Float32Array, first: Biquad, second: Biquad, step: 1 | -1): void {
  const { b0, b1, b2, a1, a2 } = first;
  const { b0: d0, b1: d1, b2: d2, a1: c1, a2: c2 } = second;
  let s1 = 0;
  let s2 = 0;
  let t1 = 0;
  let t2 = 0;
  for (let left = block.length, at = step > 0 ? 0 : block.length - 1; left > 0; left--, at += step) {
    const input = block[at];
    const middle = b0 * input + s1;
    s1 = b1 * input + s2 - a1 * middle;
    s2 = b2 * input - a2 * middle;
    const output = d0 * middle + t1;
    t1 = d1 * middle + t2 - c1 * output;
    t2 = d2 * middle - c2 * output;
    block[at] = output;
  }
}

export type Sections = readonly [Biquad, Biquad];

/** Runs two sections forwards and then backwards, each time from rest. That squares the gain and cancels the delay. */
export function filterZeroPhase(block: Float32Array, [first, second]: Sections, into: Float32Array): void {
  into.set(block);
  filterInPlace(into, first, second, 1);
  filterInPlace(into, first, second, -1);
}
