import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { pitches } from '../ports.ts';

export default defineNode({
  type: 'pitches-out',
  family: 'host',
  purpose: 'Hands the pitches of each frame to the host, for f0 files and frame scores.',
  unique: true,
  inputs: { pitches: port(pitches, 'The patch’s result, frame by frame.') },
  outputs: {},
  params: {},
});
