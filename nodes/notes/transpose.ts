import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { transposed } from '../../music/note-changes.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { notes } from '../ports.ts';

export default defineNode({
  type: 'transpose',
  family: 'notes',
  purpose: 'Moves every note up or down.',
  details: 'Frequencies and pitch bends move with it. A note that would leave the MIDI range is dropped.',
  inputs: { notes: port(notes, 'Any notes.') },
  outputs: { notes: port(notes, 'The same, at other pitches.') },
  params: {
    semitones: param.integer({
      description: 'How far up. 12 is an octave, and 2 writes a part for an instrument in B flat.',
      unit: 'semitones',
      default: 0,
      min: -48,
      max: 48,
      tooLow: 'Low notes leave the range.',
      tooHigh: 'High notes leave the range.',
    }),
  },
  stepwise: ({ params }, emit) => ({
    next({ notes: event }) {
      const moved = transposed(event, params.semitones);
      if (moved.midi >= 0 && moved.midi < MIDI_NOTES) emit.notes(moved);
    },
  }),
});
