import fc from 'fast-check';
import type { Note } from '../../music/notes.ts';

export const note = (onset: number, offset: number, midi: number, more: Partial<Note> = {}): Note => ({
  ...{ onset, offset, midi, hz: 440 * 2 ** ((midi - 69) / 12), velocity: 90, confidence: 1 },
  ...more,
});

/** Onset, offset and pitch, to a millisecond. */
export const rowsOf = (notes) =>
  notes.map(({ onset, offset, midi }) => [Number(onset.toFixed(3)), Number(offset.toFixed(3)), midi]);

/** Notes on four neighbouring keys, in order. As in a result, those of one pitch may touch but never overlap. */
export const someNotes = fc
  .array(fc.tuple(fc.integer({ min: 60, max: 63 }), fc.nat(3), fc.integer({ min: 20, max: 700 })), { maxLength: 14 })
  .map((rows) => {
    const ends = new Map<number, number>();
    const notes = rows.map(([midi, gap, length]) => {
      const onset = (ends.get(midi) ?? 0) + gap ** 2 / 27;
      ends.set(midi, onset + length / 999);
      return note(onset, ends.get(midi), midi);
    });
    return notes.sort((a, b) => a.onset - b.onset || a.midi - b.midi);
  });
