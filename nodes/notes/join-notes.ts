import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { joined } from '../../music/note-changes.ts';
import type { Note } from '../../music/notes.ts';
import { notes } from '../ports.ts';
import { HeldEvents } from './held-events.ts';

export default defineNode({
  type: 'join-notes',
  family: 'notes',
  purpose: 'Makes one note of those that follow each other closely at one pitch.',
  details: 'Live, starts are not delayed, but each end waits for the longest gap.',
  inputs: { notes: port(notes, 'Notes that break up.') },
  outputs: { notes: port(notes, 'Fewer and longer notes.') },
  params: {
    longestGap: param.number({
      description: 'The longest silence that is bridged.',
      unit: 's',
      default: 0.05,
      min: 0,
      max: 2,
      tooLow: 'Held notes stay in pieces.',
      tooHigh: 'Repeated notes merge, and live notes are released late.',
    }),
  },
  stepwise({ params }, emit) {
    const held = new HeldEvents(emit.notes);
    /** For each sounding note, the earlier one that it continues, if any. */
    const sounding = new Map<number, Note | undefined>();
    return {
      tick: held.tick,
      end: held.end,
      next({ notes: event }) {
        const { midi } = event;
        if (event.type === 'noteOff') {
          const earlier = sounding.get(midi);
          const whole = earlier ? joined(earlier, event) : event;
          if (sounding.delete(midi)) held.hold({ ...whole, type: 'noteOff' }, held.now + params.longestGap);
          return;
        }
        const last = held.withdraw(midi);
        const continues = last?.type === 'noteOff' && event.onset - last.offset <= params.longestGap;
        sounding.set(midi, continues ? last : undefined);
        if (continues) return;
        if (last) emit.notes(last);
        emit.notes(event);
      },
    };
  },
});
