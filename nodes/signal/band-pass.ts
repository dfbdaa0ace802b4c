import { createAllocator } from '../../dsp/allocator.ts';
import { butterworth } from '../../dsp/butterworth.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { frames } from '../ports.ts';

export default defineNode({
  type: 'band-pass',
  family: 'signal',
  purpose: 'Filters each block with second-order Butterworth high- and low-passes, forwards and backwards.',
  details: 'There is no delay, and each edge is 6 dB down. Two of these make the two-band split.',
  paper: 'Kraft and Zölzer 2014, section 2.1',
  inputs: { frames: port(frames, 'Blocks.') },
  outputs: { frames: port(frames, 'One band of each block.') },
  params: {
    lowHz: param.number({
      description: 'The lower edge. 0 turns the high-pass off.',
      unit: 'Hz',
      default: 60,
      min: 0,
      max: 20000,
      tooLow: 'Rumble, or a rectifier’s offset, gets through.',
      tooHigh: 'Low partials are lost.',
    }),
    highHz: param.number({
      description: 'The upper edge. At half the sample rate or more, the low-pass is off.',
      unit: 'Hz',
      default: 2250,
      min: 20,
      max: 96000,
      logarithmic: true,
      atLeast: 'lowHz',
      tooLow: 'High partials are lost.',
      tooHigh: 'High partials ripple the autocorrelation.',
    }),
  },
  formats({ params, formats, reject }) {
    const nyquist = formats.frames.sampleRate / 2;
    return params.lowHz < nyquist ? {} : reject('lowHz', `must be below half the sample rate, ${nyquist} Hz.`);
  },
  perFrame({ params, formats }) {
    const { sampleRate, frameSize } = formats.frames;
    const highPass = butterworth('high-pass', params.lowHz, sampleRate);
    const sections = [highPass, butterworth('low-pass', params.highHz, sampleRate)] as const;
    const kernels = kernelsFor(frameSize);
    const arrays = new Recycler(createAllocator(frameSize));
    return borrowing(({ frames: block }) => {
      const filtered = arrays.next();
      kernels.filterZeroPhase(block, sections, filtered);
      return { frames: filtered };
    }, arrays);
  },
});
