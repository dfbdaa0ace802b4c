import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { truth } from './ports.ts';

export default defineNode({
  type: 'truth',
  family: 'score',
  purpose: 'Gives the truth that was loaded with the recording.',
  details: 'A patch names no file, so the host supplies the truth. Without one, the rest of the patch runs as usual.',
  inputs: {},
  outputs: { truth: port(truth, 'The true frames and notes.') },
  params: {},
  source: ({ bindings }) => ({ truth: () => [{ index: 0, data: bindings.truth ?? {} }] }),
});
