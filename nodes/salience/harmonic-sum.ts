import { isLocalMaximum, parabolaOffset } from '../../dsp/maxima.ts';
import type { Candidate } from '../../dsp/peaks.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { frequencyRange } from '../peaks/frequency-range.ts';
import { candidates, spectrum } from '../ports.ts';

export default defineNode({
  type: 'harmonic-sum',
  family: 'salience',
  purpose: 'Rates each frequency bin by the weighted sum of the magnitudes at its multiples: the classical salience.',
  paper: 'Degani et al. 2014, Eq. 1',
  equation: 'S(k) = Σh w(h) · |X(h·k)|, w(h) = h^−rolloff',
  latex: String.raw`S(k) = \sum_h w(h) \, |X(hk)| \\ w(h) = h^{-\text{rolloff}}`,
  inputs: { spectrum: port(spectrum, 'Zero-padded, so that the multiples of a bin fall near the harmonics.') },
  outputs: { candidates: port(candidates, 'The local maxima of the sum.') },
  params: {
    ...frequencyRange('fundamentals', 55, 2100),
    harmonics: param.integer({
      description: 'How many harmonics are summed, the fundamental included (H).',
      default: 8,
      min: 1,
      max: 32,
      tooLow: 'Partials rate as well as fundamentals.',
      tooHigh: 'Low bins gather the partials of other notes.',
    }),
    rolloff: param.number({
      description: 'How fast the weights fall with the harmonic’s number.',
      default: 1,
      min: 0,
      max: 4,
      tooLow: 'Subharmonics rate as well as fundamentals.',
      tooHigh: 'Notes with a weak fundamental rate low.',
    }),
  },
  perFrame({ params, formats }) {
    const { sampleRate, fftSize, bins } = formats.spectrum;
    const binHz = sampleRate / fftSize;
    const firstBin = Math.max(1, Math.ceil(params.minHz / binHz));
    const sums = new Float32Array(Math.min(bins, Math.floor(params.maxHz / binHz) + 2));
    return ({ spectrum: magnitudes }) => {
      sums.fill(0);
      for (let harmonic = 1; harmonic <= params.harmonics; harmonic++) {
        const weight = harmonic ** -params.rolloff;
        const end = Math.min(sums.length, Math.ceil(bins / harmonic));
        for (let bin = firstBin - 1; bin < end; bin++) sums[bin] += weight * magnitudes[harmonic * bin];
      }
      const rated: Candidate[] = [];
      for (let bin = firstBin; bin < sums.length; bin++) {
        if (!isLocalMaximum(sums, bin)) continue;
        rated.push({
          hz: (bin + parabolaOffset(sums[bin - 1], sums[bin], sums[bin + 1])) * binHz,
          salience: sums[bin],
        });
      }
      return { candidates: rated };
    };
  },
});
