import { createAllocator } from '../../dsp/allocator.ts';
import { createFramer } from '../../dsp/framer.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { audio, frames } from '../ports.ts';

export default defineNode({
  type: 'frame',
  family: 'signal',
  purpose: 'Cuts audio into overlapping blocks.',
  details:
    'Frame i is centred on sample i × hop, and there is a frame for every centre within the recording. ' +
    'Zeros stand in for samples beyond its ends.',
  inputs: { audio: port(audio, 'The recording.') },
  outputs: { frames: port(frames, 'The blocks, not yet windowed.') },
  params: {
    size: param.integer({
      description: 'The length of a block.',
      unit: 'samples',
      default: 4096,
      min: 32,
      max: 65536,
      logarithmic: true,
      tooLow: 'Low notes and close partials merge.',
      tooHigh: 'Short notes blur, and the latency grows.',
    }),
    hop: param.integer({
      description: 'The step from one block to the next.',
      unit: 'samples',
      default: 1024,
      min: 16,
      max: 65536,
      logarithmic: true,
      tooLow: 'Everything after it is slower.',
      tooHigh: 'Times are coarse, and short notes are missed.',
    }),
  },
  formats: ({ params }) => ({ frames: { hop: params.hop, frameSize: params.size, windowMean: 1 } }),
  lookAhead: ({ params, formats }) => Math.ceil(params.size / 2) / formats.audio.sampleRate,
  stepwise({ params: { size, hop } }, emit) {
    const arrays = new Recycler(createAllocator(size));
    const framer = createFramer({ size, hop, lead: Math.floor(size / 2) }, (block, index) => {
      const copy = arrays.next();
      copy.set(block);
      emit.frames(copy, index);
    });
    return borrowing(
      { next: ({ audio: samples }, { index }) => framer.push(samples, index), end: () => framer.flush() },
      arrays,
    );
  },
});
