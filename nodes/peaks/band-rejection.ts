import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { lag, lagPeaks } from '../ports.ts';

export default defineNode({
  type: 'band-rejection',
  family: 'peaks',
  purpose: 'Drops all peaks of a band whose own octave holds little of what the band hears.',
  paper: 'Kraft and Zölzer 2015, Eq. 14',
  equation: 'drop band c if max Ac(peaks) < ratio · max Ac(m > m_min)',
  inputs: { peaks: port(lagPeaks, 'Peaks of all bands.'), lag: port(lag, 'The lag function that they came from.') },
  outputs: { peaks: port(lagPeaks, 'The peaks of the bands that remain.') },
  params: {
    ratio: param.number({
      description: 'A band’s best peak must reach this share of its highest value at any pitched lag.',
      default: 0.3,
      min: 0,
      max: 1,
      tooLow: 'Bands that hear only the partials of lower notes give false pitches.',
      tooHigh: 'Quiet notes are lost with their band.',
    }),
  },
  perFrame({ params, formats }) {
    const { sampleRate, bands, lags } = formats.lag;
    const shortestLag = Math.round(sampleRate / Math.max(...bands.map((band) => band.highHz)));
    const kernels = kernelsFor(lags);
    return borrowing(({ peaks, lag: channels }) => {
      const kept = channels.map((values, channel) => {
        const least = params.ratio * kernels.maximumOf(values, shortestLag + 1);
        return peaks.some((peak) => peak.channel === channel && peak.height >= least);
      });
      return { peaks: peaks.filter((peak) => kept[peak.channel]) };
    });
  },
});
