import { createAllocator } from '../../dsp/allocator.ts';
import { isLocalMaximum, parabolaOffset } from '../../dsp/maxima.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { semitones, spectrum } from '../ports.ts';

const HARMONICS = 8;
/** Weaker notes keep their estimate, which saves most of the work. */
const LEAST_SALIENCE = 0.1;
/** The estimate itself gets this share of the weight that distrusted peaks lose, so that a stray one moves it little. */
const PRIOR_SHARE = 0.1;

/** The fundamental, in bins, that the peaks near its harmonics agree on. */
function refine(magnitudes: Float32Array, estimate: number, tolerance: number): number {
  let weights = 0;
  let trusted = 0;
  let sum = 0;
  for (let harmonic = 1; harmonic <= HARMONICS; harmonic++) {
    const expected = harmonic * estimate;
    let bin = Math.round(expected);
    if (bin < 2 || bin + 2 >= magnitudes.length) continue;
    for (let step = 0; step <= expected * tolerance && !isLocalMaximum(magnitudes, bin); step++) {
      bin += magnitudes[bin + 1] > magnitudes[bin - 1] ? 1 : -1;
    }
    if (!isLocalMaximum(magnitudes, bin) || !(magnitudes[bin - 1] > 0 && magnitudes[bin + 1] > 0)) continue;
    const height = magnitudes[bin];
    weights += height;
    // The true peak lies within half a bin, so this one would get no trust.
    if (Math.abs(bin - expected) > expected * tolerance + 0.5) continue;
    const offset = parabolaOffset(Math.log(magnitudes[bin - 1] / height), 0, Math.log(magnitudes[bin + 1] / height));
    const error = (bin + offset) / expected - 1;
    // Tukey's biweight: a peak counts for less the further off it lies, as it may belong to another note.
    const trust = Math.max(0, 1 - (error / tolerance) ** 2) ** 2;
    trusted += trust * height;
    sum += trust * height * error;
  }
  return trusted > 0 ? estimate * (1 + sum / (trusted + PRIOR_SHARE * (weights - trusted))) : estimate;
}

export default defineNode({
  type: 'refine-frequency',
  family: 'tracking',
  purpose: 'Corrects the frequency of each likely note from the spectral peaks at its harmonics.',
  inputs: {
    semitones: port(semitones, 'Likelihoods from 0 to 1, with rough frequencies.'),
    spectrum: port(spectrum, 'Magnitudes.'),
  },
  outputs: { semitones: port(semitones, 'The same likelihoods, with measured frequencies.') },
  params: {
    tolerance: param.number({
      description: 'How far from a harmonic a peak may lie.',
      unit: 'cents',
      default: 40,
      min: 1,
      max: 100,
      tooLow: 'Frequencies stay rough.',
      tooHigh: 'The partials of other notes pull them away.',
    }),
  },
  perFrame({ params, formats }) {
    const allocate = createAllocator(MIDI_NOTES);
    const binHz = formats.spectrum.sampleRate / formats.spectrum.fftSize;
    const tolerance = 2 ** (params.tolerance / 1200) - 1;
    return ({ semitones: { salience, hz: rough }, spectrum: magnitudes }) => {
      const hz = allocate();
      hz.set(rough);
      for (let midi = 0; midi < hz.length; midi++) {
        if (salience[midi] >= LEAST_SALIENCE) hz[midi] = binHz * refine(magnitudes, hz[midi] / binHz, tolerance);
      }
      return { semitones: { salience, hz } };
    };
  },
});
