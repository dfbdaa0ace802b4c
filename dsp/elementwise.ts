// Arithmetic on whole arrays. `into` may be one of the inputs.

export function multiply(values: Float32Array, factors: Float32Array, into: Float32Array): void {
  for (let at = 0; at < into.length; at++) into[at] = values[at] * factors[at];
}

/** The terms may be longer than `into`. */
export function addUp(terms: readonly Float32Array[], into: Float32Array): void {
  into.set(terms[0].subarray(0, into.length));
  for (const term of terms.slice(1)) for (let at = 0; at < into.length; at++) into[at] += term[at];
}

export function shiftAndScale(values: Float32Array, offset: number, gain: number, into: Float32Array): void {
  for (let at = 0; at < into.length; at++) into[at] = gain * (values[at] - offset);
}

export function positivePart(values: Float32Array, into: Float32Array): void {
  // The same as max(x, 0), without a branch that the signal would make unpredictable.
  for (let at = 0; at < into.length; at++) into[at] = 0.5 * (values[at] + Math.abs(values[at]));
}

export type Raiser = (values: Float32Array, into: Float32Array) => void;

/** Gives a function that writes `|gain * value| ** exponent` for each value. */
export function createRaiser(gain: number, exponent: number): Raiser {
  return (values, into) => {
    for (let at = 0; at < into.length; at++) {
      const base = gain * Math.abs(values[at]);
      into[at] = exponent === 0.5 ? Math.sqrt(base) : Math.exp(exponent * Math.log(base));
    }
  };
}

export function energyOf(values: Float32Array | Float64Array): number {
  let energy = 0;
  for (let at = 0; at < values.length; at++) energy += values[at] * values[at];
  return energy;
}

export interface Sums {
  readonly sum: number;
  readonly sumOfSquares: number;
}

/** In double precision in every twin, since a variance is the small difference of two such sums. */
export function sumsOf(values: Float32Array): Sums {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return { sum, sumOfSquares: energyOf(values) };
}

/** Writes the mean of two channels. Gives the sums of each, and those of the two added. */
export function mixPair(left: Float32Array, right: Float32Array, into: Float32Array): [Sums, Sums, Sums] {
  const ofChannels = [sumsOf(left), sumsOf(right)] as const;
  addUp([left, right], into);
  const ofBoth = sumsOf(into);
  shiftAndScale(into, 0, 0.5, into);
  return [...ofChannels, ofBoth];
}
