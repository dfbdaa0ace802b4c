import type { AnnotatedFrame, Annotation } from './annotation.ts';
import { scoreFrames, type FrameScores } from './frames.ts';
import type { Tolerances } from './method.ts';
import { scoreNotes, type NoteScores } from './notes.ts';
import { framesOfNotes, framesUpTo, regularTimes } from './time-grid.ts';

/** Fractions from 0 to 1, except that the errors can exceed 1. */
export interface Scores {
  readonly frames?: FrameScores;
  readonly notes?: NoteScores;
}

function endOf({ frames, notes }: Annotation): number {
  return frames?.at(-1)?.time ?? notes?.reduce((end, { offset }) => Math.max(end, offset), 0) ?? 0;
}

/**
 * The frames of both sides. A side that has only notes gets the frames in which they sound. For the reference, that
 * grid runs until both sides have ended, so that false alarms after the last true note count.
 */
export function framesToCompare(
  reference: Annotation,
  estimate: Annotation,
): [reference: readonly AnnotatedFrame[], estimate: readonly AnnotatedFrame[]] {
  const truth =
    framesUpTo(reference, endOf(estimate)) ??
    framesOfNotes(reference.notes ?? [], regularTimes(Math.max(endOf(reference), endOf(estimate))));
  const times = (): number[] => truth.map(({ time }) => time);
  return [truth, estimate.frames ?? framesOfNotes(estimate.notes ?? [], times())];
}

/** Every measure that the two annotations allow: frames always, and notes if both have notes. */
export function score(reference: Annotation, estimate: Annotation, tolerances?: Partial<Tolerances>): Scores {
  const frames = scoreFrames(...framesToCompare(reference, estimate), tolerances);
  return reference.notes && estimate.notes
    ? { frames, notes: scoreNotes(reference.notes, estimate.notes, tolerances) }
    : { frames };
}

function meanOf<Table extends Readonly<Record<string, number>>>(tables: (Table | undefined)[]): Table | undefined {
  const present = tables.filter((table) => table !== undefined);
  if (present.length === 0) return undefined;
  const mean = (name: string): number => present.reduce((sum, table) => sum + table[name], 0) / present.length;
  return Object.fromEntries(Object.keys(present[0]).map((name) => [name, mean(name)])) as Table;
}

/** The plain mean of each measure, over those that have it. */
export function meanScores(all: readonly Scores[]): Scores {
  const frames = meanOf(all.map((scores) => scores.frames));
  const notes = meanOf(all.map((scores) => scores.notes));
  return { ...(frames && { frames }), ...(notes && { notes }) };
}
