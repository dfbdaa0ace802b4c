import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { notes } from '../ports.ts';

export default defineNode({
  type: 'notes-out',
  family: 'host',
  purpose: 'Hands notes to the host, for MIDI, note files and the piano roll.',
  unique: true,
  inputs: { notes: port(notes, 'The patch’s result, as notes.') },
  outputs: {},
  params: {},
});
