/** Seconds: the time constant of the measured level, and how long the gate takes to open and to close. */
const [SMOOTHING, OPENING, CLOSING] = [0.05, 0.002, 0.05];
/** dB. An open gate closes only this far below its threshold, so that it does not flutter. */
const HYSTERESIS = 1;

/** Gives a function that fades `output` out while the level of `input`, less `offset`, is below the threshold. */
export function createNoiseGate(
  thresholdDb: number,
  sampleRate: number,
): (input: Float32Array, offset: number, output: Float32Array) => void {
  const [opensAt, closesAt] = [thresholdDb, thresholdDb - HYSTERESIS].map((decibels) => 10 ** (decibels / 10));
  const [share, rise, fall] = [SMOOTHING, OPENING, CLOSING].map((seconds) => 1 / (seconds * sampleRate));
  const state = { power: 0, gain: 0 };
  return (input, offset, output) => {
    let { power, gain } = state;
    for (let at = 0; at < input.length; at++) {
      power += share * ((input[at] - offset) ** 2 - power);
      gain = power > (gain > 0 ? closesAt : opensAt) ? Math.min(1, gain + rise) : Math.max(0, gain - fall);
      output[at] *= gain;
    }
    // In digital silence the power would sink to denormal numbers, which are slow.
    state.power = power < 1e-100 ? 0 : power;
    state.gain = gain;
  };
}
