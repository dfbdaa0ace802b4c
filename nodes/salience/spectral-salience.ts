import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { candidates, peaks, spectrum } from '../ports.ts';

export default defineNode({
  type: 'spectral-salience',
  family: 'salience',
  purpose: 'Rates each spectral peak by the compressed magnitudes of its first few harmonics.',
  paper: 'Kraft and Zölzer 2015, Eq. 5',
  equation: 'S(k) = Σp X(p·k)^0.25',
  latex: String.raw`S(k) = \sum_p X(pk)^{0.25}`,
  inputs: { peaks: port(peaks, 'Possible fundamentals.'), spectrum: port(spectrum, 'Where to read the harmonics.') },
  outputs: { candidates: port(candidates, 'One for each peak.') },
  params: {
    harmonics: param.integer({
      description: 'How many harmonics are summed, the fundamental included.',
      default: 3,
      min: 1,
      max: 20,
      tooLow: 'Notes with a weak fundamental rate low.',
      tooHigh: 'Low peaks gather the partials of other notes.',
    }),
    exponent: param.number({
      description: 'The compression of each magnitude.',
      default: 0.25,
      min: 0.05,
      max: 2,
      tooLow: 'Noise rates as well as partials.',
      tooHigh: 'The loudest note hides the others.',
    }),
    tolerance: param.number({
      description: 'How far a harmonic may lie from its expected place (Δk).',
      unit: 'Hz',
      default: 12.6,
      min: 0,
      max: 100,
      tooLow: 'Stretched harmonics are read beside their peaks.',
      tooHigh: 'Partials of other notes are counted.',
    }),
  },
  perFrame({ params, formats }) {
    const { sampleRate, fftSize, bins } = formats.spectrum;
    const settings = { ...params, binHz: sampleRate / fftSize };
    const { sumHarmonics } = kernelsFor(bins);
    return borrowing((inputs) => ({ candidates: sumHarmonics(inputs.spectrum, inputs.peaks, settings) }));
  },
});
