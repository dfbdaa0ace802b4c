import { createAllocator } from '../../dsp/allocator.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { frames } from '../ports.ts';

export default defineNode({
  type: 'warped-whitening',
  family: 'signal',
  purpose: 'Flattens each block’s spectral envelope by warped linear prediction (WLP), and keeps its power.',
  paper: 'Kraft and Zölzer 2014, section 2.1',
  inputs: { frames: port(frames, 'Blocks.') },
  outputs: { frames: port(frames, 'The prediction error.') },
  params: {
    order: param.integer({
      description: 'The order of the model.',
      default: 8,
      min: 1,
      max: 32,
      tooLow: 'Strong formants remain.',
      tooHigh: 'The model follows single partials and removes them.',
    }),
    warping: param.number({
      description:
        'The all-pass coefficient. 0 is ordinary linear prediction; 0.72 is near the Bark scale at 44.1 kHz.',
      default: 0.72,
      min: 0,
      max: 0.95,
      tooLow: 'The model is spent on high frequencies.',
      tooHigh: 'It resolves and removes low partials.',
    }),
    noiseFloor: param.number({
      description:
        'The model assumes white noise of this share of the block’s power, which limits how far it lifts weak regions.',
      default: 0.05,
      min: 0,
      max: 10,
      tooLow: 'Hiss and coding noise are lifted as high as the music.',
      tooHigh: 'Nothing is whitened.',
    }),
  },
  perFrame({ params, formats }) {
    const { frameSize } = formats.frames;
    const whiten = kernelsFor(frameSize).createWarpedWhitener(frameSize, params);
    const arrays = new Recycler(createAllocator(frameSize));
    return borrowing(({ frames: block }) => {
      const whitened = arrays.next();
      whiten(block, whitened);
      return { frames: whitened };
    }, arrays);
  },
});
