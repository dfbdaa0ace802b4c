// Changes to one note that keep its frequency and its contour in step.
import type { Note, NoteEvent, NoteStart } from './notes.ts';

/** Seconds. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Seconds. What is left of a note that an edge cuts must last this long, or it would be heard as a stray click. */
const SHORTEST_REMNANT = 0.06;

export function transposed<Item extends NoteStart & Pick<Note, 'contour'>>(note: Item, semitones: number): Item {
  const ratio = 2 ** (semitones / 12);
  const contour = note.contour?.map(({ time, hz }) => ({ time, hz: hz * ratio }));
  return { ...note, midi: note.midi + semitones, hz: note.hz * ratio, ...(contour && { contour }) };
}

export function delayed(note: Note, seconds: number): Note {
  const contour = note.contour?.map(({ time, hz }) => ({ time: time + seconds, hz }));
  return { ...note, onset: note.onset + seconds, offset: note.offset + seconds, ...(contour && { contour }) };
}

/** The same sound between other ends. The contour stays where it was measured, and starts at the new onset. */
export function withEnds(note: Note, onset: number, offset: number): Note {
  const { contour } = note;
  if (!contour?.length) return { ...note, onset, offset };
  const { hz } = contour.findLast(({ time }) => time <= onset) ?? contour[0];
  const later = contour.filter(({ time }) => time > onset && time < offset);
  return { ...note, onset, offset, contour: [{ time: onset, hz }, ...later] };
}

/** One note from the start of the first to the end of the second. It is struck as the first was. */
export function joined(first: Note, second: Note): Note {
  const [before, after] = [first, second].map(({ onset, offset }) => offset - onset);
  const share = after / (before + after) || 0;
  return {
    ...first,
    offset: Math.max(first.offset, second.offset),
    hz: first.hz * (second.hz / first.hz) ** share,
    confidence: Math.max(first.confidence, second.confidence),
    ...(first.contour && { contour: [...first.contour, ...(second.contour ?? [])] }),
  };
}

/** The part of a note within a span, if there is enough of it. */
export function cutTo(note: Note, { from, to }: Span): Note | undefined {
  if (note.onset >= from && note.offset <= to) return note;
  const [onset, offset] = [Math.max(from, note.onset), Math.min(to, note.offset)];
  return offset - onset >= SHORTEST_REMNANT ? withEnds(note, onset, offset) : undefined;
}

/** The two events of a whole note. */
export function eventsOf(note: Note): [NoteEvent, NoteEvent] {
  const { onset, midi, hz, velocity, confidence } = note;
  return [
    { type: 'noteOn', onset, midi, hz, velocity, confidence },
    { ...note, type: 'noteOff' },
  ];
}
