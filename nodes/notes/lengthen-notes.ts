import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { notes } from '../ports.ts';
import { HeldEvents } from './held-events.ts';

const seconds = { unit: 's', min: 0, max: 4 };

export default defineNode({
  type: 'lengthen-notes',
  family: 'notes',
  purpose: 'Lets notes ring on.',
  details: 'A note still ends when its pitch is struck again. Live, starts are not delayed.',
  inputs: { notes: port(notes, 'Any notes.') },
  outputs: { notes: port(notes, 'The same, with later ends.') },
  params: {
    extra: param.number({
      ...seconds,
      description: 'What is added to every note.',
      default: 0,
      tooLow: 'A legato line has holes.',
      tooHigh: 'Notes blur into the next chord.',
    }),
    atLeast: param.number({
      ...seconds,
      description: 'The length to which shorter notes grow.',
      default: 0.2,
      tooLow: 'Plucked notes are too short for a synthesiser to speak.',
      tooHigh: 'Fast runs blur.',
    }),
  },
  stepwise({ params }, emit) {
    const held = new HeldEvents(emit.notes);
    return {
      tick: held.tick,
      end: held.end,
      next({ notes: event }) {
        if (event.type === 'noteOff') {
          const offset = Math.max(event.offset + params.extra, event.onset + params.atLeast);
          return held.hold({ ...event, offset }, offset);
        }
        const last = held.withdraw(event.midi);
        if (last?.type === 'noteOff')
          emit.notes({ ...last, offset: Math.min(last.offset, Math.max(last.onset, event.onset)) });
        emit.notes(event);
      },
    };
  },
});
