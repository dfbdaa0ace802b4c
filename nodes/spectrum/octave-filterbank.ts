import { remembered } from '../../dsp/remember.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { filterbank, spectrum } from '../ports.ts';

/** Eq. 9, at a frequency given as a multiple of the band's lower border. */
function response(ratio: number): number {
  return Math.max(0, Math.min((4 * ratio - 1) / 3, 1, (20 - ratio) / 18));
}

const designBand = remembered((lowHz: number, sampleRate: number, fftSize: number, bins: number): Float32Array => {
  const filter = new Float32Array(fftSize / 2 + 1);
  let sum = 0;
  for (let bin = 0; bin < filter.length; bin++) {
    filter[bin] = response((bin * sampleRate) / fftSize / lowHz);
    sum += filter[bin];
  }
  return filter.slice(0, bins).map((weight) => weight / (sum || Infinity));
});

export default defineNode({
  type: 'octave-filterbank',
  family: 'spectrum',
  purpose: 'Gives the weights of bands that are one octave wide with long, straight slopes, for `generalised-acf`.',
  paper: 'Kraft and Zölzer 2015, Eq. 9 and 10',
  equation: 'Wc rises from kc/4 to kc, is level to 2kc, falls to 20kc, and sums to 1',
  latex: String.raw`W_c \text{ rises from } k_c/4 \text{ to } k_c, \\ \text{is level to } 2k_c, \text{ falls to } 20k_c, \\ \text{and sums to } 1`,
  inputs: { spectrum: port(spectrum, 'The spectrum whose bins are to be weighted.') },
  outputs: { weights: port(filterbank, 'The same weights in every frame.') },
  params: {
    lowestHz: param.number({
      description: 'The lower border of the first band.',
      unit: 'Hz',
      default: 55,
      min: 15,
      max: 1000,
      logarithmic: true,
      tooLow: 'The lowest band holds rumble, and periods too long for the block.',
      tooHigh: 'Bass notes are missed.',
    }),
    bands: param.integer({
      description: 'The number of octaves.',
      default: 5,
      min: 1,
      max: 9,
      tooLow: 'High notes are missed.',
      tooHigh: 'Partials pass for high notes, and each band costs a transform.',
    }),
  },
  formats: ({ params }) => ({
    weights: {
      bands: Array.from({ length: params.bands }, (_, band) => ({
        lowHz: params.lowestHz * 2 ** band,
        highHz: params.lowestHz * 2 ** (band + 1),
      })),
    },
  }),
  perFrame({ formats, outputFormats }) {
    const { fftSize, sampleRate, bins } = formats.spectrum;
    const weights = outputFormats.weights.bands.map(({ lowHz }) => designBand(lowHz, sampleRate, fftSize, bins));
    return borrowing(() => ({ weights }));
  },
});
