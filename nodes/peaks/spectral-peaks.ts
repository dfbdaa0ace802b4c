import { kernelsFor } from '../../dsp/kernels/index.ts';
import { keepHighest, parabolaOffset } from '../../dsp/maxima.ts';
import type { SpectralPeak } from '../../dsp/peaks.ts';
import { defineNode, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { peaks, spectrum } from '../ports.ts';
import { frequencyRange } from './frequency-range.ts';

/** A window's main lobe is close to a parabola in decibels. */
function interpolatedPeak(magnitudes: Float32Array, bin: number, binHz: number): SpectralPeak {
  // A neighbour near zero is a gap between lobes, whose logarithm would throw the parabola far up.
  const floor = 0.1 * magnitudes[bin];
  const left = Math.log(Math.max(magnitudes[bin - 1], floor) / magnitudes[bin]);
  const right = Math.log(Math.max(magnitudes[bin + 1], floor) / magnitudes[bin]);
  const offset = parabolaOffset(left, 0, right);
  return { hz: (bin + offset) * binHz, amplitude: magnitudes[bin] * Math.exp(0.25 * (right - left) * offset) };
}

export default defineNode({
  type: 'spectral-peaks',
  family: 'peaks',
  purpose: 'Picks the local maxima of a spectrum that are high enough, and tonal enough if tonalness is wired.',
  paper: 'Kraft and Zölzer 2015, Eq. 3 and 4; Degani et al. 2014, section 2.4; Pertusa and Iñesta 2008, section 2',
  inputs: {
    spectrum: port(spectrum, 'Magnitudes.'),
    tonalness: optionalPort(spectrum, 'A rating for each bin of that spectrum.'),
  },
  outputs: { peaks: port(peaks, 'From low to high.') },
  params: {
    ...frequencyRange('peaks', 25, 12000),
    threshold: param.number({
      description: 'The least height, in the spectrum’s own units.',
      default: 0,
      min: 0,
      max: 1000,
      scalesWith: 'spectrum',
      tooLow: 'Pauses are full of peaks of noise.',
      tooHigh: 'Quiet notes are lost.',
    }),
    relativeThreshold: param.number({
      description: 'The least height, as a share of the frame’s highest bin.',
      default: 0.001,
      min: 0,
      max: 1,
      tooLow: 'Side lobes and noise become peaks.',
      tooHigh: 'Weak fundamentals are lost.',
    }),
    minTonalness: param.number({
      description: 'The least tonalness, if that input is wired.',
      default: 0.4,
      min: 0,
      max: 1,
      tooLow: 'Noise becomes peaks.',
      tooHigh: 'Partials that lie close together are lost.',
    }),
    maxPeaks: param.integer({
      description: 'Only this many of the highest peaks are kept.',
      default: 1000,
      min: 1,
      max: 10000,
      logarithmic: true,
      tooLow: 'Quiet notes are lost.',
      tooHigh: 'Later stages are slower, and see more noise.',
    }),
    interpolate: param.toggle({
      description: 'Refines frequency and height with a parabola through three bins.',
      default: true,
    }),
  },
  formats({ formats: { spectrum: format, tonalness }, reject }) {
    if (tonalness && (tonalness.fftSize !== format.fftSize || tonalness.bins !== format.bins)) {
      reject(
        'tonalness',
        `has ${tonalness.bins} bins of an FFT of ${tonalness.fftSize}, but the spectrum has ${format.bins} of ${format.fftSize}.`,
      );
    }
    return {};
  },
  perFrame({ params, formats }) {
    const { sampleRate, fftSize, bins } = formats.spectrum;
    const binHz = sampleRate / fftSize;
    const search = {
      first: Math.round(params.minHz / binHz),
      last: Math.min(bins, Math.round(params.maxHz / binHz)),
      threshold: params.threshold,
      relativeThreshold: params.relativeThreshold,
    };
    const kernels = kernelsFor(bins);
    return borrowing(({ spectrum: magnitudes, tonalness }) => {
      const maxima = kernels.findMaxima(magnitudes, search);
      const tonal = tonalness ? maxima.filter((bin) => tonalness[bin] > params.minTonalness) : maxima;
      const found: SpectralPeak[] = [];
      for (const bin of keepHighest(tonal, magnitudes, params.maxPeaks)) {
        found.push(
          params.interpolate
            ? interpolatedPeak(magnitudes, bin, binHz)
            : { hz: bin * binHz, amplitude: magnitudes[bin] },
        );
      }
      return { peaks: found };
    });
  },
});
