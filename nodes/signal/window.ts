import { createAllocator } from '../../dsp/allocator.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { createWindow } from '../../dsp/windows.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { frames } from '../ports.ts';

export default defineNode({
  type: 'window',
  family: 'signal',
  purpose: 'Tapers each block, so that its edges do not smear the spectrum.',
  paper: 'Kraft and Zölzer 2014, section 2.2; 2015, Eq. 1',
  inputs: { frames: port(frames, 'Blocks.') },
  outputs: { frames: port(frames, 'Tapered blocks.') },
  params: {
    shape: param.choice({
      description: 'The window function.',
      choices: {
        hann: 'The usual choice.',
        hamming: 'A lower first side lobe, but slowly falling far ones.',
        blackman: 'Low side lobes and a wide main lobe.',
        tukey: 'Flat in the middle, with cosine edges.',
      },
      default: 'hann',
    }),
    taper: param.number({
      description: 'Tukey only: the share of the block that slopes (α).',
      default: 0.4,
      min: 0,
      max: 1,
      tooLow: 'The window is nearly rectangular, and leaks.',
      tooHigh: 'Long periods fade from the autocorrelation.',
    }),
  },
  formats({ params, formats }) {
    const { frameSize, windowMean } = formats.frames;
    const sum = createWindow(params.shape, frameSize, params.taper).reduce((total, weight) => total + weight, 0);
    return { frames: { windowMean: (windowMean * sum) / frameSize } };
  },
  perFrame({ params, formats }) {
    const weights = createWindow(params.shape, formats.frames.frameSize, params.taper);
    const kernels = kernelsFor(weights.length);
    const arrays = new Recycler(createAllocator(weights.length));
    return borrowing(({ frames: block }) => {
      const tapered = arrays.next();
      kernels.multiply(block, weights, tapered);
      return { frames: tapered };
    }, arrays);
  },
});
