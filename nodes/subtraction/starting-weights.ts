import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { semitones, vector } from '../ports.ts';
import { startingTable, startParams, weightsFormat } from '../tracking/starting-partials.ts';

export default defineNode({
  type: 'starting-weights',
  family: 'subtraction',
  purpose: 'Gives every note the same partial weights, for a `delay` to start from.',
  paper: 'Robertson and Plumbley 2009, section 2.3',
  inputs: { amplitudes: port(semitones, 'Only its frame rate counts.') },
  outputs: { weights: port(vector, 'Each note’s partials, relative to its fundamental (W).') },
  params: startParams,
  formats: ({ params, reject }) => ({ weights: weightsFormat(params, reject) }),
  perFrame({ params }) {
    const weights = startingTable(params);
    return () => ({ weights });
  },
});
