import { defineNode, port } from '../../graph-runtime/declare/index.ts';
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
  perFrame:
    () =>
    ({ frames: block }) => {
      let energy = 0;
      for (let at = 0; at < block.length; at++) energy += block[at] * block[at];
      return { level: Math.max(SILENCE_DB, 10 * Math.log10(energy / block.length)) };
    },
});
