// Undo for corrections and the beat. The patch has a history of its own, and the focus decides which is meant.
import { redo as redoPatch, undo as undoPatch } from '../state/document.ts';
import { getState, type State, update } from '../state/store.ts';
import { resultsKey } from '../worker/keys.ts';
import { NOTHING_CHOSEN, type NotesState, type Work } from './notes-state.ts';
import { isNotesView, rollHasKeys } from './shown.ts';

const MOST_STEPS = 500;

interface Step {
  readonly label: string;
  /** What taking this step brings back. */
  readonly other: Work & Pick<NotesState, 'chosen'>;
  /** The patch at the time, to tell whether it has been edited since. */
  readonly patch: string;
  readonly gesture?: unknown;
}

type Direction = 'undo' | 'redo';
const steps: Record<Direction, Step[]> = { undo: [], redo: [] };

function show(change: Partial<State>): void {
  update({ ...change, workUndoLabel: steps.undo.at(-1)?.label, workRedoLabel: steps.redo.at(-1)?.label });
}

function stepBackTo(label: string, gesture?: unknown): Step {
  const { corrections, beat, chosen, place } = getState();
  return { label, other: { corrections, beat, chosen }, patch: resultsKey(place.plan), gesture };
}

/** Changes in a row with the same `gesture` are undone as one. */
export function changeWork(label: string, change: Partial<Step['other']>, gesture?: unknown): void {
  if (gesture === undefined || steps.undo.at(-1)?.gesture !== gesture)
    steps.undo = [...steps.undo.slice(1 - MOST_STEPS), stepBackTo(label, gesture)];
  steps.redo = [];
  show(change);
}

/** For another recording. */
export function startWork({ corrections, beat }: Work): void {
  [steps.undo, steps.redo] = [[], []];
  show({ corrections, beat, chosen: NOTHING_CHOSEN });
}

/** The notes view has the patch's controls too, so there both histories are gone through in the order of the edits. */
function meansPatch(direction: Direction, state: State): boolean {
  if (!isNotesView(state)) return !rollHasKeys(state);
  return state[`${direction}Label`] !== undefined && steps[direction].at(-1)?.patch !== resultsKey(state.place.plan);
}

/** What undo or redo would do now, if anything. */
export function labelOfStep(direction: Direction, state: State): string | undefined {
  if (meansPatch(direction, state)) return state[`${direction}Label`];
  return direction === 'undo' ? state.workUndoLabel : state.workRedoLabel;
}

export function takeStep(direction: Direction): void {
  if (meansPatch(direction, getState())) return direction === 'undo' ? undoPatch() : redoPatch();
  const step = steps[direction].pop();
  if (!step) return;
  steps[direction === 'undo' ? 'redo' : 'undo'].push(stepBackTo(step.label));
  show(step.other);
}
