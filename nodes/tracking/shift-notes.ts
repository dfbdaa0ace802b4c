import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { notes } from '../ports.ts';

export default defineNode({
  type: 'shift-notes',
  family: 'tracking',
  purpose: 'Dates notes earlier, by the time that a detector is known to need before it reacts.',
  details:
    'Nothing is sent sooner or later for it, so the latency stays as it is. Near the start, times are halved instead, ' +
    'so that notes keep their order and some length.',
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
  stepwise({ params }, emit) {
    const dated = (time: number): number => Math.max(time - params.earlier, time / 2);
    return {
      next({ notes: event }) {
        const onset = dated(event.onset);
        if (event.type === 'noteOn') return emit.notes({ ...event, onset });
        const contour = event.contour?.map(({ time, hz }) => ({ time: dated(time), hz }));
        emit.notes({ ...event, onset, offset: dated(event.offset), ...(contour && { contour }) });
      },
    };
  },
});
