import { kernelsFor } from '../../dsp/kernels/index.ts';
import type { Candidate } from '../../dsp/peaks.ts';
import { toThePower } from '../../dsp/power.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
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
  latex: String.raw`s = \sum_k S(m_k) \left(\frac{\text{found}}{m_\text{max} / m}\right)^2`,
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
    const kernels = kernelsFor(lags);
    const weightOf = toThePower(params.completeness);
    return borrowing(({ peaks, lag: channels }) => {
      const rated: Candidate[] = [];
      let searched: Float32Array | undefined;
      let summarise: ReturnType<typeof kernels.seriesIn> | undefined;
      for (const peak of peaks) {
        const values = channelOf(channels, peak);
        if (!summarise || values !== searched) summarise = kernels.seriesIn((searched = values));
        const { count, sumOfHeights, period } = summarise(peak.lag, toleranceAt(peak.lag, params));
        rated.push({ hz: sampleRate / period, salience: sumOfHeights * weightOf(count / ((lags - 1) / period)) });
      }
      return { candidates: rated };
    });
  },
});
