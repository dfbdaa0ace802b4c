import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { createAllocator } from '../dsp/allocator.ts';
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
    const half = Math.floor(size / 2);
    const arrays = new Recycler(createAllocator(size));
    const block = new Float32Array(size);
    let frameIndex: number | undefined;
    let inputEnd = 0;
    const sendBlock = (index: number): number => {
      const full = arrays.next();
      full.set(block);
      block.copyWithin(0, hop).fill(0, Math.max(0, size - hop));
      emit.frames(full, index);
      return index + 1;
    };
    return borrowing(
      {
        next({ audio: samples }, { index }) {
          // The input need not start at 0, and may jump: it can be a region, or live input with a part dropped.
          if (frameIndex === undefined || index > inputEnd + size) {
            frameIndex = Math.ceil(index / hop);
            block.fill(0);
          }
          inputEnd = index + samples.length;
          for (;;) {
            const blockStart = frameIndex * hop - half;
            const from = Math.max(index, blockStart);
            const to = Math.min(inputEnd, blockStart + size);
            if (from < to) block.set(samples.subarray(from - index, to - index), from - blockStart);
            if (inputEnd < blockStart + size) return;
            frameIndex = sendBlock(frameIndex);
          }
        },
        end() {
          while (frameIndex !== undefined && frameIndex * hop < inputEnd) frameIndex = sendBlock(frameIndex);
        },
      },
      arrays,
    );
  },
});
