import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { findSeries } from '../dsp/peak-series.ts';
import { power } from '../dsp/power.ts';
import { toleranceAt, toleranceParams } from '../lag/series-tolerance.ts';
import { candidates, lag, lagPeaks } from '../ports.ts';
import { channelOf } from './channel-of.ts';

export default defineNode({
  type: 'periodicity-salience',
  family: 'salience',
  purpose: 'Rates each lag peak by the sum of all its multiples, weighted by how complete that series is.',
  details: 'The period is refined to the mean over the series, which resolves fractions of a sample.',
  paper: 'Kraft and Zölzer 2014, Algorithm 1, Eq. 6 to 13',
  equation: 's = Σ S(mk) · (found / (m_max / m))²',
  inputs: { peaks: port(lagPeaks, 'The base peaks.'), lag: port(lag, 'The lag function that they came from.') },
  outputs: { candidates: port(candidates, 'One for each peak.') },
  params: {
    ...toleranceParams,
    completeness: param.number({
      description: 'The exponent on the share of multiples that were found.',
      default: 2,
      min: 0,
      max: 8,
      tooLow: 'Short periods win by their many chance multiples.',
      tooHigh: 'One hidden multiple ruins a true note.',
    }),
  },
  perFrame({ params, formats }) {
    const { sampleRate, lags } = formats.lag;
    return ({ peaks, lag: channels }) => ({
      candidates: peaks.map((peak) => {
        const values = channelOf(channels, peak);
        const series = findSeries(values, peak.lag, toleranceAt(peak.lag, params));
        let heights = 0;
        let periods = 0;
        for (const { lag: at, multiple } of series) {
          heights += values[at];
          periods += at / multiple;
        }
        const period = periods / series.length;
        const share = series.length / ((lags - 1) / period);
        return { hz: sampleRate / period, salience: heights * power(share, params.completeness) };
      }),
    });
  },
});
