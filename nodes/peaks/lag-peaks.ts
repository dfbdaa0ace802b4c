import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { lag, lagPeaks, type LagPeak } from '../ports.ts';
import { frequencyRange } from './frequency-range.ts';

export default defineNode({
  type: 'lag-peaks',
  family: 'peaks',
  purpose: 'Picks the local maxima of a lag function, each channel within its own band.',
  paper: 'Kraft and Zölzer 2014, Eq. 5; 2015, Eq. 12',
  inputs: { lag: port(lag, 'An autocorrelation.') },
  outputs: { peaks: port(lagPeaks, 'By channel, then by lag.') },
  params: {
    ...frequencyRange('periods', 60, 1470),
    threshold: param.number({
      description: 'The least height (δ₁ in the 2014 paper).',
      default: 0.025,
      min: 0,
      max: 1e6,
      logarithmic: true,
      scalesWith: 'lag',
      tooLow: 'Ripples become candidates.',
      tooHigh: 'Quiet notes are lost.',
    }),
    relativeThreshold: param.number({
      description: 'The least height, as a share of the sum of all channels at lag 0.',
      default: 0,
      min: 0,
      max: 1,
      tooLow: 'Ripples become candidates.',
      tooHigh: 'Notes in dense chords are lost.',
    }),
  },
  perFrame({ params, formats }) {
    const { sampleRate, bands, lags } = formats.lag;
    const ranges = bands.map(({ lowHz, highHz }) => ({
      first: Math.round(sampleRate / Math.min(highHz, params.maxHz)),
      last: Math.min(lags - 2, Math.round(sampleRate / Math.max(lowHz, params.minHz))),
    }));
    const kernels = kernelsFor(lags);
    return borrowing(({ lag: channels }) => {
      const energy = channels.reduce((sum, values) => sum + values[0], 0);
      const threshold = Math.max(params.threshold, params.relativeThreshold * energy);
      const found: LagPeak[] = [];
      channels.forEach((values, channel) => {
        const { first, last } = ranges[channel];
        for (const at of kernels.findMaxima(values, { first, last, threshold, relativeThreshold: 0 })) {
          found.push({ lag: at, height: values[at], channel });
        }
      });
      return { peaks: found };
    });
  },
});
