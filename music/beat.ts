// A steady beat, and moving notes to its grid.
import { delayed, joined, withEnds } from './note-changes.ts';
import { byOnset, type Note } from './notes.ts';

export interface Beat {
  /** Beats in a minute. A beat is a quarter note. */
  readonly tempo: number;
  /** Seconds. The other beats lie before and after this one. */
  readonly firstBeat: number;
}

export const TEMPO = { lowest: 10, highest: 1000, usual: 120 } as const;

/** The steps in a beat. A `t` marks triplets. */
export const GRIDS = { '1/4': 1, '1/4t': 1.5, '1/8': 2, '1/8t': 3, '1/16': 4, '1/16t': 6, '1/32': 8, '1/32t': 12 };
export type Grid = keyof typeof GRIDS;
export const GRID_NAMES = Object.keys(GRIDS) as Grid[];

export interface Quantising {
  readonly grid: Grid;
  /** The share of the way to the grid that notes move, from 0 to 1. The default is 1. */
  readonly strength?: number;
}

/** Seconds. A beat this near to the start of a recording counts as its start. */
export const START_SLACK = 0.02;
/** No metre is found, so bars are drawn and written as 4/4. */
export const BEATS_IN_BAR = 4;

export const stepSeconds = ({ tempo }: Beat, grid: Grid): number => 60 / tempo / GRIDS[grid];

/** The time of the step that is nearest to a time. No step lies before the recording. */
export function nearestStep(time: number, beat: Beat, grid: Grid): number {
  const step = stepSeconds(beat, grid);
  const count = Math.round((time - beat.firstBeat) / step);
  const nearest = beat.firstBeat + count * step;
  if (nearest >= 0) return nearest;
  return nearest >= -START_SLACK && count % GRIDS[grid] === 0 ? 0 : nearest + step;
}

/** Where a note's ends go. On the grid it lasts a step at least. */
export function quantisedEnds(
  { onset, offset }: Pick<Note, 'onset' | 'offset'>,
  beat: Beat,
  { grid, strength = 1 }: Quantising,
): [onset: number, offset: number] {
  const start = nearestStep(onset, beat, grid);
  const end = nearestStep(Math.max(offset, start + stepSeconds(beat, grid)), beat, grid);
  return [(1 - strength) * onset + strength * start, (1 - strength) * offset + strength * end];
}

/** Moves notes to the grid. Those of one pitch that fall on one step become one note. */
export function quantiseNotes(notes: Iterable<Note>, beat: Beat, quantising: Quantising): Note[] {
  const moved: Note[] = [];
  const lastOfPitch = new Map<number, number>();
  for (const given of [...notes].sort(byOnset)) {
    const [onset, offset] = quantisedEnds(given, beat, quantising);
    const note = withEnds(delayed(given, onset - given.onset), onset, offset);
    const at = lastOfPitch.get(note.midi) ?? -1;
    const last = moved[at] as Note | undefined;
    if (last?.onset === onset) {
      moved[at] = { ...joined(last, note), ...(last.contour && { contour: last.contour }) };
      continue;
    }
    if (last && last.offset > onset) moved[at] = withEnds(last, last.onset, onset);
    lastOfPitch.set(note.midi, moved.push(note) - 1);
  }
  return moved.sort(byOnset);
}
