import { findBeat } from '../../dsp/find-beat.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import type { Stepper } from '../../graph-runtime/declare/node.ts';
import { type Beat, quantisedEnds, quantiseNotes, type Quantising, TEMPO } from '../../music/beat.ts';
import { eventsOf } from '../../music/note-changes.ts';
import { endedNote, type Note, type NoteEvent } from '../../music/notes.ts';
import { notes } from '../ports.ts';
import { HeldEvents } from './held-events.ts';

const inputs = { notes: port(notes, 'Notes as they were played.') };

/** Each event waits for its step. One whose step has passed is sent at once, dated back. */
function delayToGrid(beat: Beat, quantising: Quantising, send: (event: NoteEvent) => void): Stepper<typeof inputs> {
  const held = new HeldEvents(send);
  const [onsets, lastOffsets] = [new Map<number, number>(), new Map<number, number>()];
  return {
    tick: held.tick,
    end: held.end,
    next({ notes: event }) {
      if (event.type === 'noteOn') {
        const [onset] = quantisedEnds({ ...event, offset: event.onset }, beat, quantising);
        // Repeats that are faster than the grid would otherwise fall further and further behind.
        if (onset < (lastOffsets.get(event.midi) ?? 0)) return;
        onsets.set(event.midi, onset);
        return held.hold({ ...event, onset }, onset);
      }
      const onset = onsets.get(event.midi);
      if (onset === undefined) return;
      const [, offset] = quantisedEnds(event, beat, quantising);
      onsets.delete(event.midi);
      lastOffsets.set(event.midi, offset);
      held.hold({ ...event, onset, offset }, offset);
    },
  };
}

export default defineNode({
  type: 'quantise-notes',
  family: 'notes',
  purpose: 'Moves the starts and ends of notes to the grid of a steady beat.',
  details:
    'A note lasts one step at least. Live, an early note waits for its step, and the grid counts from the start of the ' +
    'input. To put a MIDI file’s beats on the grid as well, use `--quantise` or the editor’s Export instead.',
  inputs,
  outputs: { notes: port(notes, 'The same, on the grid.') },
  params: {
    grid: param.choice({
      description: 'The length of a step. A beat is a quarter note, and t marks triplets.',
      choices: {
        '1/4': 'Beats.',
        '1/4t': 'Three steps in two beats.',
        '1/8': 'Two steps in a beat.',
        '1/8t': 'Three steps in a beat.',
        '1/16': 'Four steps in a beat.',
        '1/16t': 'Six steps in a beat.',
        '1/32': 'Eight steps in a beat.',
        '1/32t': 'Twelve steps in a beat.',
      },
      default: '1/16',
    }),
    strength: param.number({
      description: 'The share of the way to the grid that notes move.',
      default: 1,
      min: 0,
      max: 1,
      tooLow: 'The timing stays loose.',
      tooHigh: 'The player’s feel is lost.',
    }),
    beat: param.choice({
      description: 'Where the beat comes from.',
      choices: {
        given: 'From tempo and firstBeat.',
        found: 'From all the notes. Live, or if they keep to no steady beat, they pass unchanged.',
      },
      default: 'given',
    }),
    tempo: param.number({
      description: 'Beats in a minute, for a given beat.',
      unit: 'BPM',
      default: TEMPO.usual,
      min: TEMPO.lowest,
      max: TEMPO.highest,
      logarithmic: true,
      tooLow: 'Fast notes fall on one step.',
      tooHigh: 'The grid runs ahead of the music.',
    }),
    firstBeat: param.number({
      description: 'The time of any one beat, for a given beat.',
      unit: 's',
      default: 0,
      min: 0,
      max: 60,
      tooLow: 'Notes are moved early.',
      tooHigh: 'Notes are moved late.',
    }),
  },
  stepwise({ params, live }, emit) {
    const given = params.beat === 'given' ? { tempo: params.tempo, firstBeat: params.firstBeat } : undefined;
    if (live) return given ? delayToGrid(given, params, emit.notes) : { next: ({ notes: event }) => emit.notes(event) };
    const played: Note[] = [];
    return {
      next({ notes: event }) {
        const note = endedNote(event);
        if (note) played.push(note);
      },
      end() {
        const beat = given ?? findBeat(played);
        for (const event of (beat ? quantiseNotes(played, beat, params) : played).flatMap(eventsOf)) emit.notes(event);
      },
    };
  },
});
