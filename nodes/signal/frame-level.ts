import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { frames, value } from '../ports.ts';

const SILENCE_DB = -200;

export default defineNode({
  type: 'frame-level',
  family: 'signal',
  purpose: 'Measures the power of each block, in decibels.',
  details: 'After `normalise`, 0 dB is the recording’s mean power.',
  inputs: { frames: port(frames, 'Blocks.') },
  outputs: { level: port(value, `Decibels, from ${SILENCE_DB} for silence.`) },
  params: {},
  perFrame({ formats }) {
    const kernels = kernelsFor(formats.frames.frameSize);
    return borrowing(({ frames: block }) => ({
      level: Math.max(SILENCE_DB, 10 * Math.log10(kernels.energyOf(block) / block.length)),
    }));
  },
});
