import { createAllocator } from '../../dsp/allocator.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { frames, lag } from '../ports.ts';

export default defineNode({
  type: 'rectify',
  family: 'signal',
  purpose: 'Sets negative values to zero: the half-wave rectifier.',
  details: 'On a high band it brings out the beating of neighbouring partials, as the inner hair cells do.',
  paper: 'Kraft and Zölzer 2014, section 2.1',
  equation: 'y = max(x, 0)',
  latex: String.raw`y = \max(x, 0)`,
  inputs: { in: port([frames, lag], 'Blocks, or a lag function.') },
  outputs: { out: port([frames, lag], 'Their positive part.', { sameAs: 'in' }) },
  params: {},
  perFrame({ formats }) {
    const { in: format } = formats;
    const length = format.type === 'frames' ? format.frameSize : format.lags;
    const [kernels, allocate] = [kernelsFor(length), createAllocator(length)];
    const arrays = new Recycler(() => (format.type === 'frames' ? [allocate()] : format.bands.map(allocate)));
    return borrowing((inputs) => {
      const channels = inputs.in instanceof Float32Array ? [inputs.in] : inputs.in;
      const clipped = arrays.next();
      channels.forEach((values, channel) => kernels.positivePart(values, clipped[channel]));
      return { out: format.type === 'frames' ? clipped[0] : clipped };
    }, arrays);
  },
});
