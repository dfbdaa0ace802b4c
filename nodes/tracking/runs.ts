import type { Pitch } from '../../music/notes.ts';

/** The pitches `offset` frames from the current one, or `undefined` beyond the recording or the node's reach. */
export type PitchesAt = (offset: number) => readonly Pitch[] | undefined;

export function hasNote(frame: readonly Pitch[] | undefined, midi: number): boolean {
  return frame?.some((pitch) => pitch.midi === midi) ?? false;
}

/** For how many frames in a row, up to `most`, a note sounds (or is missing) on one side of the current frame. */
export function runLength(pitchesAt: PitchesAt, midi: number, sounds: boolean, step: 1 | -1, most: number): number {
  let length = 0;
  while (length < most && hasNote(pitchesAt(step * (length + 1)), midi) === sounds) length++;
  return length;
}
