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
  latex: String.raw`\text{drop band } c \text{ if} \\ \max_\text{peaks} A_c < \text{ratio} \cdot \max_{m > m_\text{min}} A_c(m)`,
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
    // A function that is not cut into bands starts with the lobe around lag 0, which is no pitch.
    const firstPitchedLag = (values: Float32Array): number => {
      let at = shortestLag + 1;
      if (bands.length === 1) while (at < lags - 1 && values[at] <= values[at - 1]) at++;
      return at;
    };
    const kernels = kernelsFor(lags);
    return borrowing(({ peaks, lag: channels }) => {
      const kept = channels.map((values, channel) => {
        const least = params.ratio * kernels.maximumOf(values, firstPitchedLag(values));
        return peaks.some((peak) => peak.channel === channel && peak.height >= least);
      });
      return { peaks: peaks.filter((peak) => kept[peak.channel]) };
    });
  },
});
