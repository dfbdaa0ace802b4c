import { createAllocator } from '../../dsp/allocator.ts';
import { createFramer } from '../../dsp/framer.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { audio, frames } from '../ports.ts';

/** Half a Hann window rising, and half of a shorter one falling. Its mean is 0.5. */
function lopsidedWindow(size: number, fall: number): Float32Array {
  const slope = (share: number): number => Math.sin((Math.PI / 2) * share) ** 2;
  const rise = size - fall;
  return Float32Array.from({ length: size }, (_, at) =>
    slope(at < rise ? (at + 0.5) / rise : (size - at - 0.5) / fall),
  );
}

export default defineNode({
  type: 'trailing-frame',
  family: 'signal',
  purpose: 'Cuts audio into windowed blocks that favour the newest samples, for low latency.',
  details:
    'Unlike other frames, frame i ends at sample i × hop. So blocks of different sizes meet on their newest sample, ' +
    'none looks ahead, and what they show is a little older than their time.',
  inputs: { audio: port(audio, 'The recording.') },
  outputs: { frames: port(frames, 'Windowed blocks.') },
  params: {
    size: param.integer({
      description: 'The length of a block.',
      unit: 'samples',
      default: 1024,
      min: 32,
      max: 65536,
      logarithmic: true,
      tooLow: 'Low notes and close partials merge.',
      tooHigh: 'Old notes linger.',
    }),
    hop: param.integer({
      description: 'The step from one block to the next.',
      unit: 'samples',
      default: 192,
      min: 16,
      max: 65536,
      logarithmic: true,
      tooLow: 'Everything after it is slower.',
      tooHigh: 'Notes wait for the next block.',
    }),
    fall: param.number({
      description: 'The share of the block, at its newest end, over which the window falls. 0.5 gives a Hann window.',
      default: 0.125,
      min: 0.01,
      max: 0.5,
      tooLow: 'Strong partials leak over weak ones.',
      tooHigh: 'New notes show late.',
    }),
  },
  formats: ({ params }) => ({ frames: { hop: params.hop, frameSize: params.size, windowMean: 0.5 } }),
  stepwise({ params: { size, hop, fall } }, emit) {
    const weights = lopsidedWindow(size, Math.ceil(fall * size));
    const allocate = createAllocator(size);
    const { multiply } = kernelsFor(size);
    const framer = createFramer({ size, hop, lead: size }, (block, index) => {
      const windowed = allocate();
      multiply(block, weights, windowed);
      emit.frames(windowed, index);
    });
    return { next: ({ audio: samples }, { index }) => framer.push(samples, index) };
  },
});
