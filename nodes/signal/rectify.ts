import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { frames, lag } from '../ports.ts';

function positivePart(values: Float32Array): Float32Array {
  const clipped = new Float32Array(values.length);
  // The same as max(x, 0), without a branch that the signal would make unpredictable.
  for (let at = 0; at < values.length; at++) clipped[at] = 0.5 * (values[at] + Math.abs(values[at]));
  return clipped;
}

export default defineNode({
  type: 'rectify',
  family: 'signal',
  purpose: 'Sets negative values to zero: the half-wave rectifier.',
  details: 'On a high band it brings out the beating of neighbouring partials, as the inner hair cells do.',
  paper: 'Kraft and Zölzer 2014, section 2.1',
  equation: 'y = max(x, 0)',
  inputs: { in: port([frames, lag], 'Blocks, or a lag function.') },
  outputs: { out: port([frames, lag], 'Their positive part.', { sameAs: 'in' }) },
  params: {},
  perFrame: () => (inputs) => ({
    out: inputs.in instanceof Float32Array ? positivePart(inputs.in) : inputs.in.map(positivePart),
  }),
});
