import type { AnnotatedFrame, Annotation } from '../../music/measures/annotation.ts';
import { alignFrames, framesUpTo } from '../../music/measures/time-grid.ts';
import { hzToMidi } from '../../music/pitch-scale.ts';

type Frames = readonly AnnotatedFrame[];

const semitoneOf = ({ hz }: { hz: number }): number => Math.round(hzToMidi(hz));

/** Instruments on one semitone are heard as one pitch, as in Bach10's mixes. */
function addFrames(grid: Frames, more: Frames): Frames {
  const aligned = alignFrames(grid, more);
  return grid.map(({ time, pitches }, at) => {
    const taken = pitches.map(semitoneOf);
    return { time, pitches: pitches.concat(aligned[at]?.pitches.filter((p) => !taken.includes(semitoneOf(p))) ?? []) };
  });
}

/** Joins the files of one recording, as of several instruments: all notes, and all frames on the grid that ends last. */
export function mergeAnnotations(parts: readonly Annotation[]): Annotation {
  const endOf = ({ frames }: Annotation): number => frames?.at(-1)?.time ?? 0;
  const tracks = parts.filter((part) => part.frames).sort((a, b) => endOf(b) - endOf(a));
  const frames = tracks.length > 0 ? tracks.map((part) => framesUpTo(part, 0) ?? []).reduce(addFrames) : undefined;
  const silentHop = tracks.at(0)?.silentHop;
  const notes = parts.some((part) => part.notes) ? parts.flatMap((part) => part.notes ?? []) : undefined;
  return { ...(frames && { frames }), ...(silentHop && { silentHop }), ...(notes && { notes }) };
}
