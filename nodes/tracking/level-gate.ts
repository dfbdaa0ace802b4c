import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { candidates, peaks, pitches, semitones, value } from '../ports.ts';
import { emptySemitones } from '../salience/as-semitones.ts';

const gated = [pitches, candidates, peaks, semitones];

export default defineNode({
  type: 'level-gate',
  family: 'tracking',
  purpose: 'Empties the frames that are too quiet, so that hiss and pauses give no notes.',
  inputs: { in: port(gated, 'What was found in each frame.'), level: port(value, 'The level, from `frame-level`.') },
  outputs: { out: port(gated, 'The same, or nothing.', { sameAs: 'in' }) },
  params: {
    threshold: param.number({
      description: 'The level that a frame must reach.',
      unit: 'dB',
      default: -30,
      min: -150,
      max: 50,
      tooLow: 'Noise in pauses gives notes.',
      tooHigh: 'Soft passages and the ends of notes are lost.',
    }),
  },
  perFrame({ params, formats }) {
    const nothing = formats.in.type === 'semitones' ? emptySemitones() : [];
    return (inputs) => ({ out: inputs.level >= params.threshold ? inputs.in : nothing });
  },
});
