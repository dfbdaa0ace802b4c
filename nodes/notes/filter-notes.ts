import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { eventsOf } from '../../music/note-changes.ts';
import type { NoteStart } from '../../music/notes.ts';
import { midiNote } from '../midi-note.ts';
import { notes } from '../ports.ts';
import { HeldEvents } from './held-events.ts';

const seconds = { unit: 's', min: 0 };
const velocity = { min: 1, max: 127 };

export default defineNode({
  type: 'filter-notes',
  family: 'notes',
  purpose: 'Keeps only the notes within limits of pitch, length, velocity and confidence.',
  details:
    'Live, a note is judged by what is known at its start. It waits for `shortest`, and is dropped if it ends ' +
    'meanwhile; `longest` has no effect.',
  inputs: { notes: port(notes, 'Any notes.') },
  outputs: { notes: port(notes, 'Those within every limit.') },
  params: {
    lowest: param.integer({
      ...midiNote,
      description: 'The lowest note that is kept.',
      default: 0,
      tooLow: 'Rumble gets through.',
      tooHigh: 'Low notes are lost.',
    }),
    highest: param.integer({
      ...midiNote,
      description: 'The highest note that is kept.',
      default: 127,
      atLeast: 'lowest',
      tooLow: 'High notes are lost.',
      tooHigh: 'Overtones get through.',
    }),
    shortest: param.number({
      ...seconds,
      description: 'Shorter notes are dropped.',
      default: 0,
      max: 2,
      tooLow: 'Blips get through.',
      tooHigh: 'Fast notes are lost, and live notes come late.',
    }),
    longest: param.number({
      ...seconds,
      description: 'Longer notes are dropped. 0 sets no limit.',
      default: 0,
      max: 60,
      tooLow: 'Held notes are lost.',
      tooHigh: 'Hum and drones get through.',
    }),
    softest: param.integer({
      ...velocity,
      description: 'The least velocity that is kept.',
      default: 1,
      tooLow: 'Echoes and other players get through.',
      tooHigh: 'Quiet notes are lost.',
    }),
    loudest: param.integer({
      ...velocity,
      description: 'The greatest velocity that is kept.',
      default: 127,
      atLeast: 'softest',
      tooLow: 'Accents are lost.',
      tooHigh: 'A loud part stays in with the quiet one.',
    }),
    leastConfidence: param.number({
      description: 'Less certain notes are dropped.',
      default: 0,
      min: 0,
      max: 1,
      tooLow: 'False notes get through.',
      tooHigh: 'Inner voices are lost.',
    }),
  },
  lookAhead: ({ params }) => params.shortest,
  stepwise({ params, live }, emit) {
    const passes = ({ midi, velocity, confidence }: NoteStart): boolean =>
      midi >= params.lowest &&
      midi <= params.highest &&
      Math.round(velocity) >= params.softest &&
      Math.round(velocity) <= params.loudest &&
      confidence >= params.leastConfidence;
    if (!live) {
      const lasts = (length: number): boolean => length >= params.shortest && length <= (params.longest || Infinity);
      return {
        next({ notes: event }) {
          if (event.type === 'noteOff' && passes(event) && lasts(event.offset - event.onset))
            for (const each of eventsOf(event)) emit.notes(each);
        },
      };
    }
    const held = new HeldEvents(emit.notes);
    const passed = new Set<number>();
    return {
      tick: held.tick,
      next({ notes: event }) {
        if (event.type === 'noteOn') {
          if (!passes(event)) return;
          passed.add(event.midi);
          // An end is reported at least as late as a start, so the wait counts from the report and not from the onset.
          return params.shortest > 0 ? held.hold(event, held.now + params.shortest) : emit.notes(event);
        }
        if (!passed.delete(event.midi)) return;
        const unsent = held.withdraw(event.midi);
        if (unsent && event.offset - event.onset < params.shortest) return;
        if (unsent) emit.notes(unsent);
        emit.notes(event);
      },
    };
  },
});
