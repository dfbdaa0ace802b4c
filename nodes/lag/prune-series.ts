import { createAllocator } from '../../dsp/allocator.ts';
import { highestMaximumNear } from '../../dsp/maxima.ts';
import { findSeries, fitEnvelope, removePeak } from '../../dsp/peak-series.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { lag } from '../ports.ts';
import { asCandidates, salienceTypes } from '../salience/as-semitones.ts';
import { toleranceAt, toleranceParams } from './series-tolerance.ts';

export default defineNode({
  type: 'prune-series',
  family: 'lag',
  purpose: 'Takes the peaks of found pitches out of a lag function, and leaves what other notes add to them.',
  details:
    'The base peak goes whole. Each multiple loses only the height that an exponential fit to the series expects.',
  paper: 'Kraft and Zölzer 2014, Algorithm 2, Eq. 14 to 16',
  equation: 'S(m) ← S(m) · (1 − min(1, a·e^(b·mk) / S(mk)) · w(m))',
  inputs: {
    lag: port(lag, 'The lag function. Each channel is pruned.'),
    candidates: port(salienceTypes, 'The pitches to remove. Of semitones, those that have any salience.'),
  },
  outputs: { lag: port(lag, 'What is left.') },
  params: {
    ...toleranceParams,
    width: param.choice({
      description: 'Where a peak ends.',
      choices: {
        valleys: 'At the lowest point on each side.',
        inflections: 'At the steepest point on each side, as in the paper. The flanks remain as false peaks.',
      },
      default: 'valleys',
    }),
    taper: param.number({
      description: 'The share of the removing window that slopes (α).',
      default: 0.2,
      min: 0,
      max: 1,
      tooLow: 'Removal leaves steps.',
      tooHigh: 'A peak’s flanks remain as false peaks.',
    }),
  },
  perFrame({ params, formats }) {
    const allocate = createAllocator(formats.lag.lags);
    const prune = (values: Float32Array, hz: number): void => {
      const period = formats.lag.sampleRate / hz;
      const base = highestMaximumNear(values, period, toleranceAt(period, params));
      if (base < 0 || values[base] <= 0) return;
      const series = findSeries(values, base, toleranceAt(base, params));
      const envelope = fitEnvelope(values, series);
      for (const { lag: top, multiple } of series) {
        const share = multiple === 1 || values[top] <= 0 ? 1 : Math.min(1, envelope(top) / values[top]);
        removePeak(values, top, share, params.width, params.taper);
      }
    };
    return borrowing((inputs) => ({
      lag: inputs.lag.map((channel) => {
        const pruned = allocate();
        pruned.set(channel);
        for (const { hz } of asCandidates(inputs.candidates)) prune(pruned, hz);
        return pruned;
      }),
    }));
  },
});
