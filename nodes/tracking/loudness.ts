import type { FormatOf } from '../../graph-runtime/declare/index.ts';
import type { spectrum } from '../ports.ts';

export const VELOCITY_WITHOUT_SPECTRUM = 80;
const HARMONICS = 5;
const BRIGHT_HARMONICS = 12;
/** Of the strongest partial. What is fainter is noise. */
const FAINTEST = 1e-4;
const VELOCITY_AT_MEAN_POWER = 90;

function partialsOf(magnitudes: Float32Array, format: FormatOf<typeof spectrum>, hz: number, count: number): number[] {
  const partials: number[] = [];
  for (let harmonic = 1; harmonic <= count; harmonic++) {
    const below = Math.floor((harmonic * hz * format.fftSize) / format.sampleRate);
    if (below + 1 >= magnitudes.length) break;
    partials.push(Math.max(magnitudes[below], magnitudes[below + 1]));
  }
  return partials;
}

/** The RMS level of a pitch's first harmonics, in the units of the audio that the spectrum came from. */
export function levelOfPitch(magnitudes: Float32Array, format: FormatOf<typeof spectrum>, hz: number): number {
  const { frameSize, windowMean, gain } = format;
  const toAmplitude = 2 / (gain * frameSize * windowMean);
  let power = 0;
  for (const partial of partialsOf(magnitudes, format, hz, HARMONICS)) {
    const amplitude = toAmplitude * partial;
    power += (amplitude * amplitude) / 2;
  }
  return Math.sqrt(power);
}

/** The geometric mean of a pitch's first partials, in the spectrum's units. */
export function meanPartial(magnitudes: Float32Array, format: FormatOf<typeof spectrum>, hz: number): number {
  const partials = partialsOf(magnitudes, format, hz, BRIGHT_HARMONICS);
  const floor = FAINTEST * Math.max(0, ...partials);
  return Math.exp(partials.reduce((sum, partial) => sum + Math.log(partial + floor), 0) / partials.length) || 0;
}

/** General MIDI synthesisers make amplitude follow the square of velocity. `level` is 1 at the recording's mean power. */
export function velocityOf(level: number): number {
  return Math.max(1, Math.min(127, Math.round(VELOCITY_AT_MEAN_POWER * Math.sqrt(level))));
}

/** Gives the velocity of a pitch in one frame. `reference` is the level that stands for the mean power. */
export function velocityMeter(
  magnitudes: Float32Array | undefined,
  format: FormatOf<typeof spectrum> | undefined,
  reference: number = 1,
): (hz: number) => number {
  return (hz) =>
    magnitudes && format && reference > 0
      ? velocityOf(levelOfPitch(magnitudes, format, hz) / reference)
      : VELOCITY_WITHOUT_SPECTRUM;
}
