// Linear prediction in which each unit delay is a first-order all-pass, so that low frequencies get more of the model.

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
    const previous = coefficients.slice();
    for (let lag = 1; lag <= order; lag++) coefficients[lag] += reflection * previous[order - lag];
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

function energyOf(signal: Float64Array): number {
  let energy = 0;
  for (let at = 0; at < signal.length; at++) energy += signal[at] * signal[at];
  return energy;
}

/** Gives a function that inverse-filters a block with its own model, and restores the block's power. */
export function createWarpedWhitener(
  size: number,
  order: number,
  warping: number,
  noiseFloor: number,
): (block: Float32Array) => Float32Array {
  const delayed = Array.from({ length: order + 1 }, () => new Float64Array(size));
  const autocorrelation = new Float64Array(order + 1);
  const [original] = delayed;
  return (block) => {
    original.set(block);
    autocorrelation[0] = energyOf(original);
    if (autocorrelation[0] === 0) return block;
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
    const whitened = new Float32Array(size);
    for (let at = 0; at < size; at++) whitened[at] = gain * residual[at];
    return whitened;
  };
}
