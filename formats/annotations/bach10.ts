// The truth of the Bach10 data set (Duan, Pardo and Zhang 2010). Pitches are fractional MIDI numbers.
import { InputError, quote } from '../../graph-runtime/errors.ts';
import type { AnnotatedFrame, AnnotatedNote, Annotation } from '../../music/measures/annotation.ts';
import { midiToHz } from '../../music/pitch-scale.ts';
import { readMatFile, type MatArray } from './mat-file.ts';

/** Frames are 46 ms long and 10 ms apart. `frame` counts from 0. */
const timeOf = (frame: number): number => (23 + 10 * frame) / 1000;

/** A row for each voice and a column for each frame, with 0 for silence. */
function readFrames({ rows, values }: MatArray): AnnotatedFrame[] {
  if (!values) throw new InputError('"GTF0s" should be a matrix of MIDI numbers.');
  return Array.from({ length: values.length / rows }, (_, frame) => {
    const voices = values.slice(frame * rows, (frame + 1) * rows).filter((midi) => midi > 0);
    // Voices on one semitone are heard as one pitch. The lower voice stands for both.
    const distinct = new Map(voices.map((midi) => [Math.round(midi), midi]));
    return { time: timeOf(frame), pitches: [...distinct.values()].map((midi) => ({ hz: midiToHz(midi) })) };
  });
}

/** A cell for each voice, which holds a matrix for each note: frame numbers from 1 above, pitches below. */
function readNotes({ rows, values, cells }: MatArray): AnnotatedNote[] {
  if (cells) return cells.flatMap(readNotes);
  if (values?.length === 0) return [];
  if (!values || rows !== 2) throw new InputError('each note in "GTNotes" should have two rows: frames and pitches.');
  const pitches = values.filter((_, index) => index % 2 === 1).sort((a, b) => a - b);
  const median = (pitches[(pitches.length - 1) >> 1] + pitches[pitches.length >> 1]) / 2;
  // A note reaches half a hop beyond the centres of its first and last frames.
  return [{ onset: timeOf(values[0] - 1.5), offset: timeOf(values[values.length - 2] - 0.5), hz: midiToHz(median) }];
}

/** The row of one voice, counted from 1, in either variable. */
function rowOf(array: MatArray, voice: number): MatArray {
  const { name, values, cells } = array;
  const rows = cells?.length ?? array.rows;
  if (!(Number.isInteger(voice) && voice >= 1 && voice <= rows))
    throw new InputError(`"${name}" has no voice ${voice}: it has ${rows}.`);
  return cells ? cells[voice - 1] : { name, rows: 1, values: values?.filter((_, at) => at % rows === voice - 1) };
}

export function readBach10(bytes: Uint8Array, voice?: number): Annotation {
  const variables = readMatFile(bytes);
  const [frames, notes] = ['GTF0s', 'GTNotes']
    .map((wanted) => variables.find(({ name }) => name === wanted))
    .map((array) => (array && voice !== undefined ? rowOf(array, voice) : array));
  if (!frames && !notes) {
    const found = variables.map(({ name }) => quote(name)).join(', ') || 'nothing';
    throw new InputError(`expected Bach10's variable "GTF0s" or "GTNotes", but the MAT-file holds ${found}.`);
  }
  return {
    ...(frames && { frames: readFrames(frames) }),
    ...(notes && { notes: readNotes(notes).sort((a, b) => a.onset - b.onset) }),
  };
}
