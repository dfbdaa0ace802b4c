import { createAllocator } from '../../dsp/allocator.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { highestMaximumNear } from '../../dsp/maxima.ts';
import { envelopeAt } from '../../dsp/peak-series.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { withTraces } from '../../graph-runtime/run/process.ts';
import { borrowing, Copier, reusingInputs } from '../../graph-runtime/run/recycling.ts';
import { lag } from '../ports.ts';
import { asCandidates, salienceTypes, type AnySalience } from '../salience/as-semitones.ts';
import { toleranceAt, toleranceParams } from './series-tolerance.ts';

/** A fit to two peaks can rise beyond what 32 bits hold. */
const HIGHEST = 1e30;

export default defineNode({
  type: 'prune-series',
  family: 'lag',
  purpose: 'Takes the peaks of found pitches out of a lag function, and leaves what other notes add to them.',
  details:
    'The base peak goes whole. Each multiple loses only the height that an exponential fit to the series expects.',
  paper: 'Kraft and Zölzer 2014, Algorithm 2, Eq. 14 to 16',
  equation: 'S(m) ← S(m) · (1 − min(1, a·e^(b·mk) / S(mk)) · w(m))',
  latex: String.raw`S(m) \leftarrow S(m) \, (1 - g \, w(m)) \\ g = \min\left(1, \frac{a \, e^{b m_k}}{S(m_k)}\right)`,
  inputs: {
    lag: port(lag, 'The lag function. Each channel is pruned.'),
    candidates: port(salienceTypes, 'The pitches to remove. Of semitones, those that have any salience.'),
  },
  outputs: {
    lag: port(lag, 'What is left.'),
    envelope: port(lag, 'The fitted curve of the paper’s Fig. 3b, from the base peak on. Of several, the highest.'),
  },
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
    fit: param.choice({
      description: 'Which peaks the envelope is fitted to.',
      choices: {
        all: 'All of them. A note an octave lower raises every other one, and is pruned too.',
        odd: 'The odd multiples, if more than three in four of the even ones stand above their curve.',
        lower: 'Those on or under a fit to all. It spares the most octaves, and leaves some false ones.',
      },
      default: 'all',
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
    const copies = new Copier(allocate);
    const { removeSeries } = kernelsFor(formats.lag.lags);
    const prune = (values: Float32Array, hz: number, curve?: Float32Array): void => {
      const period = formats.lag.sampleRate / hz;
      const base = highestMaximumNear(values, period, toleranceAt(period, params));
      if (base < 0 || values[base] <= 0) return;
      const envelope = removeSeries(values, base, toleranceAt(base, params), params);
      for (let at = base; curve && at < curve.length; at++)
        curve[at] = Math.max(curve[at], Math.min(envelopeAt(envelope, at), HIGHEST));
    };
    const traces = { ports: ['envelope'], areWanted: true };
    const process = withTraces(traces, (inputs: { lag: readonly Float32Array[]; candidates: AnySalience }) => {
      const envelope = traces.areWanted ? inputs.lag.map(allocate) : [];
      const left = inputs.lag.map((channel, at) => {
        const pruned = copies.copy(channel);
        for (const { hz } of asCandidates(inputs.candidates)) prune(pruned, hz, envelope.at(at));
        return pruned;
      });
      return { lag: left, envelope };
    });
    return reusingInputs(borrowing(process), copies);
  },
});
