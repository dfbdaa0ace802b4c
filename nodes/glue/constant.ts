import { of } from 'rxjs';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { value } from '../ports.ts';

export default defineNode({
  type: 'constant',
  family: 'glue',
  purpose: 'Gives a fixed value, such as a known tuning.',
  inputs: {},
  outputs: { value: port(value, 'The value, for the whole recording.') },
  params: {
    value: param.number({
      description: 'The value, in the unit of the input that it feeds.',
      default: 440,
      min: -1e6,
      max: 1e6,
      tooLow: 'As a tuning, it names notes too high.',
      tooHigh: 'As a tuning, it names notes too low.',
    }),
  },
  stream: ({ params }) => ({ value: of({ index: 0, data: params.value }) }),
});
