import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { reusingInputs } from '../../graph-runtime/run/recycling.ts';
import type { Pitch } from '../../music/notes.ts';
import { pitches } from '../ports.ts';

function split({ notes }: { notes: readonly Pitch[] }): Record<'note' | 'others', readonly Pitch[]> {
  return { note: notes.length > 0 ? [notes[0]] : notes, others: notes.slice(1) };
}

export default defineNode({
  type: 'lowest-note',
  family: 'subtraction',
  purpose: 'Splits the lowest pitch from the others, so that a loop can work its way up.',
  paper: 'Robertson and Plumbley 2009, section 2.3',
  inputs: { notes: port(pitches, 'From low to high.') },
  outputs: { note: port(pitches, 'The lowest, if there is one.'), others: port(pitches, 'Those above it.') },
  params: {},
  perFrame: () => reusingInputs(split),
});
