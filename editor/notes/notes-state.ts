// The part of the page's state that is about correcting notes, their beat and listening to them.
import type { Beat, Grid } from '../../music/beat.ts';
import { type Corrections, NO_CORRECTIONS } from '../../music/corrections.ts';
import type { Note } from '../../music/notes.ts';

export type Screen = 'patch' | 'notes';

/** What a person has made of one recording. It is stored, saved and undone as a whole. */
export interface Work {
  readonly corrections: Corrections;
  readonly beat?: Beat;
}

export interface NotesState extends Work {
  readonly screen: Screen;
  /** Beside the patch, the piano roll has the keys. In the notes view it always has. */
  readonly rollHasFocus: boolean;
  readonly tool: 'select' | 'draw' | 'split';
  /** The selected notes, each by its `source`. */
  readonly chosen: ReadonlySet<Note>;
  readonly workUndoLabel?: string;
  readonly workRedoLabel?: string;

  readonly showsNearMisses: boolean;
  /** What the patch finds at a higher sensitivity. */
  readonly eagerNotes?: readonly Note[];

  readonly grid: Grid;
  readonly snaps: boolean;

  /** From 0 to 1. */
  readonly volumes: { readonly source: number; readonly result: number };
  /** Of playback. 1 is as recorded. */
  readonly speed: number;
}

export const NOTHING_CHOSEN: NotesState['chosen'] = new Set();

export const INITIAL_NOTES_STATE: NotesState = {
  corrections: NO_CORRECTIONS,
  screen: 'patch',
  rollHasFocus: false,
  tool: 'select',
  chosen: NOTHING_CHOSEN,
  showsNearMisses: true,
  grid: '1/16',
  snaps: true,
  volumes: { source: 1, result: 0.7 },
  speed: 1,
};
