import { createAllocator } from '../../dsp/allocator.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { spectrum } from '../ports.ts';

export default defineNode({
  type: 'tonalness',
  family: 'spectrum',
  purpose: 'Rates each bin from 0 for noise to 1 for a sinusoid.',
  details:
    'It multiplies two features: peakiness, which compares a bin with two bins beside it, and the amplitude ' +
    'threshold, which compares it with the smoothed spectrum. The default weights give the median bin about 0.5 in each.',
  paper: 'Kraft and Zölzer 2015, Eq. 2',
  equation: 'T(k) = exp(−(ε₁·(X(k−d) + X(k+d)) / X(k))²) · exp(−(ε₂·X̄(k) / X(k))²)',
  latex: String.raw`T(k) = e^{-u^2} \, e^{-v^2} \\ u = \varepsilon_1 \frac{X(k-d) + X(k+d)}{X(k)} \\ v = \varepsilon_2 \frac{\bar X(k)}{X(k)}`,
  inputs: { spectrum: port(spectrum, 'Magnitudes.') },
  outputs: { tonalness: port(spectrum, 'From 0 to 1 for each bin.') },
  params: {
    distance: param.number({
      description: 'How far to each side peakiness looks (d), in bins of the unpadded block.',
      unit: 'bins',
      default: 2,
      min: 0.5,
      max: 16,
      tooLow: 'It looks inside the peak’s own main lobe.',
      tooHigh: 'It lands on neighbouring partials.',
    }),
    smoothing: param.number({
      description: 'The width of the smoothing for the amplitude threshold.',
      unit: 'Hz',
      default: 135,
      min: 5,
      max: 5000,
      logarithmic: true,
      tooLow: 'The smoothed spectrum follows the peaks themselves.',
      tooHigh: 'Loud regions hide the partials in quiet ones.',
    }),
    peakinessWeight: param.number({
      description: 'The weight of peakiness (ε₁).',
      default: 0.36,
      min: 0,
      max: 5,
      tooLow: 'Broad humps count as tonal.',
      tooHigh: 'Close or wavering partials count as noise.',
    }),
    amplitudeWeight: param.number({
      description: 'The weight of the amplitude threshold (ε₂).',
      default: 0.52,
      min: 0,
      max: 5,
      tooLow: 'Ripples in the noise count as tonal.',
      tooHigh: 'Weak partials beside strong ones count as noise.',
    }),
  },
  perFrame({ params, formats }) {
    const { fftSize, frameSize, sampleRate, bins } = formats.spectrum;
    const settings = {
      distance: Math.max(1, Math.round((params.distance * fftSize) / frameSize)),
      coefficient: Math.min(1, sampleRate / fftSize / params.smoothing),
      peakinessWeight: params.peakinessWeight,
      amplitudeWeight: params.amplitudeWeight,
    };
    const kernels = kernelsFor(bins);
    const arrays = new Recycler(createAllocator(bins));
    return borrowing(({ spectrum: magnitudes }) => {
      const tonalness = arrays.next();
      kernels.rateTonalness(magnitudes, settings, tonalness);
      return { tonalness };
    }, arrays);
  },
});
