import { createAllocator } from '../../dsp/allocator.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import type { SpectralPeak } from '../../dsp/peaks.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { withTraces } from '../../graph-runtime/run/process.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { peaks, spectrum } from '../ports.ts';

const POINTS_PER_OCTAVE = 64;

/** Draws straight lines from peak to peak on a logarithmic axis, and level ones beyond the outermost. */
function drawThrough(found: readonly SpectralPeak[], lowestHz: number, curve: Float32Array): void {
  let point = 0;
  let lastPlace = -Infinity;
  let lastHeight = found[0].amplitude;
  for (const { hz, amplitude } of found) {
    const place = POINTS_PER_OCTAVE * Math.log2(hz / lowestHz);
    const slope = (amplitude - lastHeight) / (place - lastPlace);
    for (; point < place && point < curve.length; point++) curve[point] = amplitude - slope * (place - point);
    lastPlace = place;
    lastHeight = amplitude;
  }
  curve.fill(lastHeight, point);
}

export default defineNode({
  type: 'envelope-whitening',
  family: 'spectrum',
  purpose: 'Divides the spectrum by a smooth curve through its peaks, and keeps its power.',
  paper: 'Kraft and Zölzer 2015, Eq. 7 and 8',
  equation: 'Xw(k) = X(k) / E(k), scaled so that ΣXw² = ΣX²',
  latex: String.raw`X_w(k) = \frac{X(k)}{E(k)} \\ \text{scaled so that } \sum X_w^2 = \sum X^2`,
  inputs: { spectrum: port(spectrum, 'Magnitudes.'), peaks: port(peaks, 'The peaks of that spectrum.') },
  outputs: {
    spectrum: port(spectrum, 'Whitened magnitudes.'),
    envelope: port(spectrum, 'E, the curve of the paper’s Fig. 2a. It is 0 without peaks.'),
  },
  params: {
    smoothing: param.number({
      description: 'The width of the envelope’s smoothing. The paper’s α = 20 / 4096 comes to 0.36.',
      unit: 'octaves',
      default: 0.36,
      min: 0.02,
      max: 4,
      logarithmic: true,
      tooLow: 'Every peak ends up equally high, noise too.',
      tooHigh: 'Only the overall tilt is removed.',
    }),
    lowestHz: param.number({
      description: 'Where the logarithmic axis starts. The envelope is level below it.',
      unit: 'Hz',
      default: 55,
      min: 10,
      max: 1000,
      logarithmic: true,
      tooLow: 'It takes a little longer.',
      tooHigh: 'Bass partials are not evened out.',
    }),
  },
  perFrame({ params, formats }) {
    const { bins, fftSize, sampleRate } = formats.spectrum;
    const places = Float32Array.from({ length: bins }, (_, bin) =>
      Math.max(0, POINTS_PER_OCTAVE * Math.log2((bin * sampleRate) / fftSize / params.lowestHz)),
    );
    const envelope = new Float32Array(Math.floor(places[bins - 1]) + 2);
    const coefficient = 1 - Math.exp(-1 / (params.smoothing * POINTS_PER_OCTAVE));
    const kernels = kernelsFor(bins);
    const arrays = new Recycler(createAllocator(bins));
    const traces = { ports: ['envelope'], areWanted: true };
    const level = new Float32Array(bins);
    const heightAt = (place: number): number => {
      const point = Math.floor(place);
      return envelope[point] + (place - point) * (envelope[point + 1] - envelope[point]);
    };
    return borrowing(
      withTraces(traces, ({ spectrum: magnitudes, peaks: found }) => {
        const whitened = arrays.next();
        if (found.length === 0) {
          whitened.set(magnitudes);
          return { spectrum: whitened, envelope: level };
        }
        drawThrough(found, params.lowestHz, envelope);
        kernels.smoothBothWays(envelope, coefficient);
        kernels.divideByCurve(magnitudes, places, envelope, whitened);
        return { spectrum: whitened, envelope: traces.areWanted ? places.map(heightAt) : level };
      }),
      arrays,
    );
  },
});
