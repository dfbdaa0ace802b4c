// Linear prediction in which each unit delay is a first-order all-pass, so that low frequencies get more of the model.
import { energyOf } from './elementwise.ts';

/** The coefficients of the error filter, 1 first, from an autocorrelation (the Levinson-Durbin recursion). */
export function levinson(autocorrelation: Float64Array, noiseFloor: number = 0): Float64Array {
  const coefficients = new Float64Array(autocorrelation.length);
  coefficients[0] = 1;
  // The small excess keeps the recursion stable on a pure tone, which a low order predicts exactly.
  let error = autocorrelation[0] * (1 + 1e-9 + noiseFloor);
  for (let order = 1; order < coefficients.length && error > 0; order++) {
    let correlation = 0;
    for (let lag = 0; lag < order; lag++) correlation += coefficients[lag] * autocorrelation[order - lag];
    const reflection = -correlation / error;
    for (let low = 0, high = order; low <= high; low++, high--) {
      const atLow = coefficients[low];
      coefficients[low] += reflection * coefficients[high];
      if (low < high) coefficients[high] += reflection * atLow;
    }
    error *= 1 - reflection ** 2;
  }
  return coefficients;
}

/** Passes a signal through one all-pass, and gives the result's correlation with `original`. */
function delayWarped(input: Float64Array, output: Float64Array, original: Float64Array, warping: number): number {
  let lastInput = 0;
  let lastOutput = 0;
  let correlation = 0;
  for (let at = 0; at < input.length; at++) {
    const sample = input[at];
    lastOutput = lastInput - warping * sample + warping * lastOutput;
    lastInput = sample;
    output[at] = lastOutput;
    correlation += lastOutput * original[at];
  }
  return correlation;
}

export interface WhitenerSettings {
  readonly order: number;
  readonly warping: number;
  readonly noiseFloor: number;
}

export type Whitener = (block: Float32Array, into: Float32Array) => void;

/** Gives a function that inverse-filters a block with its own model, and restores the block's power. */
export function createWarpedWhitener(size: number, { order, warping, noiseFloor }: WhitenerSettings): Whitener {
  const delayed = Array.from({ length: order + 1 }, () => new Float64Array(size));
  const autocorrelation = new Float64Array(order + 1);
  const [original] = delayed;
  return (block, into) => {
    original.set(block);
    autocorrelation[0] = energyOf(original);
    for (let lag = 1; lag <= order; lag++) {
      autocorrelation[lag] = delayWarped(delayed[lag - 1], delayed[lag], original, warping);
    }
    const coefficients = levinson(autocorrelation, noiseFloor);
    const residual = original;
    for (let lag = 1; lag <= order; lag++) {
      const [signal, coefficient] = [delayed[lag], coefficients[lag]];
      for (let at = 0; at < size; at++) residual[at] += coefficient * signal[at];
    }
    const gain = Math.sqrt(autocorrelation[0] / (energyOf(residual) || Infinity));
    for (let at = 0; at < size; at++) into[at] = gain * residual[at];
  };
}
