import { createAllocator } from '../../dsp/allocator.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, optionalPort, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { lag } from '../ports.ts';

export default defineNode({
  type: 'lag-sum',
  family: 'lag',
  purpose: 'Adds all channels of one or two lag functions into one: the summary autocorrelation (SACF).',
  paper: 'Kraft and Zölzer 2014, Eq. 4',
  equation: 'S(m) = r_low(m) + r_high(m)',
  latex: String.raw`S(m) = r_\text{low}(m) + r_\text{high}(m)`,
  inputs: { a: port(lag, 'A lag function.'), b: optionalPort(lag, 'Another, at the same sample rate.') },
  outputs: { lag: port(lag, 'One channel, as long as the shorter input.') },
  params: {},
  formats({ formats: { a, b = a }, reject }) {
    if (b.sampleRate !== a.sampleRate) reject('b', `is at ${b.sampleRate} Hz, but "a" is at ${a.sampleRate} Hz.`);
    const bands = [...a.bands, ...b.bands];
    const lowHz = Math.min(...bands.map((band) => band.lowHz));
    const highHz = Math.max(...bands.map((band) => band.highHz));
    return { lag: { lags: Math.min(a.lags, b.lags), bands: [{ lowHz, highHz }] } };
  },
  perFrame({ formats, outputFormats }) {
    const kernels = kernelsFor(Math.max(formats.a.lags, formats.b?.lags ?? 0));
    const arrays = new Recycler(createAllocator(outputFormats.lag.lags));
    return borrowing(({ a, b }) => {
      const sum = arrays.next();
      kernels.addUp(b ? [...a, ...b] : a, sum);
      return { lag: [sum] };
    }, arrays);
  },
});
