import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { notes } from '../ports.ts';

export default defineNode({
  type: 'shift-notes',
  family: 'tracking',
  purpose: 'Dates notes earlier, by the time that a detector is known to need before it reacts.',
  details: 'Nothing is sent sooner or later for it, so the latency stays as it is. No time falls below 0.',
  inputs: { notes: port(notes, 'As they were decided.') },
  outputs: { notes: port(notes, 'The same, with earlier times.') },
  params: {
    earlier: param.number({
      description: 'How much earlier each note starts and ends.',
      unit: 's',
      default: 0.03,
      min: 0,
      max: 0.5,
      tooLow: 'Notes with a slow attack come late.',
      tooHigh: 'Notes with a sharp attack come early.',
    }),
  },
  stepwise: ({ params }, emit) => ({
    next({ notes: event }) {
      // A note at the very start keeps its length.
      const shift = Math.min(params.earlier, event.onset);
      const onset = event.onset - shift;
      if (event.type === 'noteOn') return emit.notes({ ...event, onset });
      const contour = event.contour?.map(({ time, hz }) => ({ time: time - shift, hz }));
      emit.notes({ ...event, onset, offset: event.offset - shift, ...(contour && { contour }) });
    },
  }),
});
