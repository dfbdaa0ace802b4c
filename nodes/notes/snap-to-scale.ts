import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { transposed, withEnds } from '../../music/note-changes.ts';
import type { NoteStart } from '../../music/notes.ts';
import { hzToMidi, MIDI_NOTES } from '../../music/pitch-scale.ts';
import { notes } from '../ports.ts';
import { scaleParams, scaleTest } from '../scales.ts';

/** Seconds. Two notes that come to one pitch this close together are struck once. */
const TOGETHER = 0.05;

export default defineNode({
  type: 'snap-to-scale',
  family: 'notes',
  purpose: 'Moves each note that is outside a scale to the nearest that is in it.',
  details:
    'Between two that are as near, the frequency at its start decides. Where two notes come to one pitch, the later ' +
    'one strikes it again, and it sounds until both have ended.',
  inputs: { notes: port(notes, 'Any notes.') },
  outputs: { notes: port(notes, 'The same, in the scale.') },
  params: scaleParams,
  stepwise({ params }, emit) {
    const scale = Array.from({ length: MIDI_NOTES }, (_, midi) => midi).filter(scaleTest(params));
    const nearestTo = ({ midi, hz }: NoteStart): number => {
      const leaning = midi + (hzToMidi(hz) > midi ? 0.1 : -0.1);
      return scale.reduce((best, other) => (Math.abs(other - leaning) < Math.abs(best - leaning) ? other : best));
    };
    /** Where each sounding note went, by the pitch that it came with. */
    const targets = new Map<number, number>();
    const struck = new Map<number, { start: NoteStart; offset: number }>();
    return {
      next({ notes: event }) {
        const target = event.type === 'noteOn' ? nearestTo(event) : targets.get(event.midi);
        if (target === undefined) return;
        const [moved, key] = [transposed(event, target - event.midi), struck.get(target)];
        if (moved.type === 'noteOn') {
          targets.set(event.midi, target);
          if (key && moved.onset - key.start.onset < TOGETHER) return;
          if (key) emit.notes({ ...key.start, type: 'noteOff', offset: moved.onset });
          struck.set(target, { start: moved, offset: moved.onset + (key ? TOGETHER : 0) });
          return emit.notes(moved);
        }
        targets.delete(event.midi);
        if (!key) return;
        key.offset = Math.max(key.offset, moved.offset);
        if ([...targets.values()].includes(target)) return;
        struck.delete(target);
        emit.notes({ ...withEnds(moved, key.start.onset, key.offset), type: 'noteOff' });
      },
    };
  },
});
