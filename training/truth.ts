import { openAnnotation } from '../cli/scoring/annotation-file.ts';
import { InputError } from '../graph-runtime/errors.ts';
import type { Pair } from '../library/experiments/pairing.ts';
import type { AnnotatedFrame, AnnotatedNote } from '../music/measures/index.ts';
import { hzToMidi } from '../music/pitch-scale.ts';
import type { AnnotationOptions } from '../formats/annotations/index.ts';

export interface Example extends Pair {
  readonly truthOptions?: AnnotationOptions;
}

export interface TrueNote {
  readonly onset: number;
  readonly offset: number;
  readonly midi: number;
  /** Times, each with the distance from `midi` in semitones. */
  readonly course: readonly (readonly [number, number])[];
}

/** Follows a note through the frames, as whichever pitch lies nearest to it, within a semitone. */
function trace({ onset, offset, hz }: AnnotatedNote, frames: readonly AnnotatedFrame[]): TrueNote {
  const centre = hzToMidi(hz);
  const midi = Math.round(centre);
  const course: [number, number][] = [];
  for (const { time, pitches } of frames) {
    if (time < onset || time >= offset) continue;
    const [nearest] = pitches.map((pitch) => hzToMidi(pitch.hz) - centre).sort((a, b) => Math.abs(a) - Math.abs(b));
    if (Math.abs(nearest) <= 1) course.push([time, Math.round(1000 * (centre + nearest - midi)) / 1000]);
  }
  return { onset, offset, midi, course: course.length > 0 ? course : [[onset, centre - midi]] };
}

export async function notesOf({ audio, truth, truthOptions }: Example): Promise<TrueNote[]> {
  const { notes, frames = [] } = await openAnnotation(truth, truthOptions);
  if (!notes)
    throw new InputError(`The truth of ${audio} has no notes. Training needs onsets, which frames do not give.`);
  return notes.map((note) => trace(note, frames));
}
