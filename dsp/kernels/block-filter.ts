// Two biquads as matrices that take four samples at a time, so that SIMD need not wait for each sample's result.
import type { Biquad, Sections } from '../butterworth.ts';

const LANES = 4;

/**
 * One sample through a section whose state turns round its complex pole. In 32-bit floats this form stays exact at a
 * low cut-off, where the direct form loses half its digits.
 */
function advance({ b0, b1, b2, a1, a2 }: Biquad, state: number[], at: number, input: number): number {
  const real = -a1 / 2;
  const imaginary = Math.sqrt(Math.max(0, a2 - real * real));
  const [first, second] = [b1 - b0 * a1, b2 - b0 * a2];
  const [u, v] = [state[at], state[at + 1]];
  state[at] = real * u - imaginary * v + input;
  state[at + 1] = imaginary * u + real * v;
  return b0 * input + first * u + (imaginary > 0 ? ((second + first * real) / imaginary) * v : 0);
}

/** What each of four samples and then each of four state values, alone, makes of the outputs and of the next state. */
function responses([first, second]: Sections, order: readonly number[]): number[] {
  const [outputs, states]: number[][] = [[], []];
  for (let cause = 0; cause < 2 * LANES; cause++) {
    const state = order.map((_, at) => Number(cause === LANES + at));
    for (const lane of order) {
      outputs[LANES * cause + lane] = advance(second, state, 2, advance(first, state, 0, Number(cause === lane)));
    }
    states.push(...state);
  }
  return [...outputs, ...states];
}

const known = new WeakMap<Sections, Float32Array>();

/** For the way forwards, and then for the way back. */
export function blockMatrices(sections: Sections): Float32Array {
  let matrices = known.get(sections);
  if (!matrices) {
    matrices = Float32Array.of(...responses(sections, [0, 1, 2, 3]), ...responses(sections, [3, 2, 1, 0]));
    known.set(sections, matrices);
  }
  return matrices;
}
