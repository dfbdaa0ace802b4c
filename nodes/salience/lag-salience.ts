import { highestMaximumNear } from '../../dsp/maxima.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { candidates, lag, lagPeaks } from '../ports.ts';
import { channelOf } from './channel-of.ts';

export default defineNode({
  type: 'lag-salience',
  family: 'salience',
  purpose: 'Rates each lag peak by the sum of its first few multiples.',
  details: 'Negative values do not count. The period is refined from the last multiple that is a peak.',
  paper: 'Kraft and Zölzer 2015, Eq. 13',
  equation: 'S(m) = Σp max(0, Ac(p·m))',
  latex: String.raw`S(m) = \sum_p \max(0, A_c(pm))`,
  inputs: { peaks: port(lagPeaks, 'The base peaks.'), lag: port(lag, 'The lag function that they came from.') },
  outputs: { candidates: port(candidates, 'One for each peak.') },
  params: {
    multiples: param.integer({
      description: 'How many multiples are summed, the peak itself included.',
      default: 3,
      min: 1,
      max: 16,
      tooLow: 'Chance peaks rate as well as periods.',
      tooHigh: 'Long periods run out of multiples, which favours high notes.',
    }),
    tolerance: param.number({
      description: 'How far a multiple may lie from its expected lag (Δm).',
      unit: 's',
      default: 0.0001,
      min: 0,
      max: 0.002,
      tooLow: 'Multiples are read beside their peaks.',
      tooHigh: 'Peaks of other notes are counted.',
    }),
  },
  perFrame({ params, formats }) {
    const { sampleRate, lags } = formats.lag;
    return borrowing(({ peaks, lag: channels }) => ({
      candidates: peaks.map((peak) => {
        const values = channelOf(channels, peak);
        let salience = Math.max(0, values[peak.lag]);
        let period = peak.lag;
        for (let multiple = 2; multiple <= params.multiples && multiple * peak.lag < lags; multiple++) {
          const top = highestMaximumNear(values, multiple * peak.lag, params.tolerance * sampleRate);
          salience += Math.max(0, values[top < 0 ? multiple * peak.lag : top]);
          if (top >= 0 && values[top] > 0) period = top / multiple;
        }
        return { hz: sampleRate / period, salience };
      }),
    }));
  },
});
