import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { createAllocator } from '../dsp/allocator.ts';
import { kernelsFor } from '../dsp/kernels/index.ts';
import { frames, lag } from '../ports.ts';

export default defineNode({
  type: 'rectify',
  family: 'signal',
  purpose: 'Sets negative values to zero: the half-wave rectifier.',
  details: 'On a high band it brings out the beating of neighbouring partials, as the inner hair cells do.',
  paper: 'Kraft and Zölzer 2014, section 2.1',
  equation: 'y = max(x, 0)',
  inputs: { in: port([frames, lag], 'Blocks, or a lag function.') },
  outputs: { out: port([frames, lag], 'Their positive part.', { sameAs: 'in' }) },
  params: {},
  perFrame({ formats }) {
    const length = formats.in.type === 'frames' ? formats.in.frameSize : formats.in.lags;
    const [kernels, allocate] = [kernelsFor(length), createAllocator(length)];
    const clip = (values: Float32Array): Float32Array => {
      const clipped = allocate();
      kernels.positivePart(values, clipped);
      return clipped;
    };
    return (inputs) => ({ out: inputs.in instanceof Float32Array ? clip(inputs.in) : inputs.in.map(clip) });
  },
});
