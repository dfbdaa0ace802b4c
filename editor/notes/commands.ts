// The commands of the piano roll. Their keys count only while it has the focus, and then come first.
import { getState, type State, update } from '../state/store.ts';
import { seek } from '../state/view.ts';
import { soundNotes } from '../timeline/tones.ts';
import { tapBeat } from './beat.ts';
import * as editing from './editing.ts';
import { choose, chooseNext, visitNext } from './selecting.ts';
import { canEditNotes, chosenNotes, doubtfulNotes, shownNotes } from './shown.ts';

/** Seconds by which an arrow key moves the playhead. */
const PLAYHEAD_STEP = 0.05;
const VELOCITY_STEP = 8;

const hasChosen = (state: State): boolean => canEditNotes(state) && chosenNotes(state).length > 0;
const hasDoubts = (state: State): boolean => canEditNotes(state) && doubtfulNotes(state).size > 0;

const sideways =
  (direction: number) =>
  (state: State): void =>
    hasChosen(state) ? editing.nudgeChosen('body', direction) : seek(state.playhead + direction * PLAYHEAD_STEP);

const louder = (direction: number) => (): void => {
  editing.changeVelocity((velocity) => velocity + direction * VELOCITY_STEP);
  soundNotes(chosenNotes(getState()));
};

function stepBack(state: State): void {
  if (hasChosen(state)) choose([]);
  else update(state.tool === 'select' ? { region: undefined } : { tool: 'select' });
}

const onChosen = (
  title: string,
  keys: string[],
  run: (state: State) => unknown,
): { title: string; keys: string[]; when: typeof hasChosen; run: typeof run } => ({
  title,
  keys,
  when: hasChosen,
  run,
});

export const NOTE_COMMANDS = {
  nextNote: { title: 'Select the next note', keys: ['.'], when: canEditNotes, run: () => chooseNext(1) },
  previousNote: { title: 'Select the previous note', keys: [','], when: canEditNotes, run: () => chooseNext(-1) },
  moreNotes: {
    title: 'Select the next note too',
    keys: ['>'],
    when: canEditNotes,
    run: () => chooseNext(1, { adding: true }),
  },
  allNotes: {
    title: 'Select all notes',
    keys: ['Ctrl+A'],
    when: canEditNotes,
    run: (state: State) => choose(shownNotes(state)),
  },
  noNotes: { title: 'Deselect, or stop looping', keys: ['Escape'], run: stepBack },
  nextDoubt: {
    title: 'Go to the next doubtful note',
    keys: ['D'],
    when: hasDoubts,
    run: (state: State) => visitNext(doubtfulNotes(state), 1),
  },
  previousDoubt: {
    title: 'Go to the previous one',
    keys: ['Shift+D'],
    when: hasDoubts,
    run: (state: State) => visitNext(doubtfulNotes(state), -1),
  },
  confirmNotes: onChosen('Confirm, so that it stays', ['Enter'], editing.confirmChosen),
  deleteNotes: onChosen('Delete the selected notes', ['Delete', 'Backspace'], editing.deleteChosen),
  addNote: { title: 'Add a note at the playhead', keys: ['N'], when: canEditNotes, run: editing.addAtPlayhead },
  splitNotes: onChosen('Split at the playhead', ['S'], (state) =>
    editing.splitNotes(chosenNotes(state), state.playhead),
  ),
  joinNotes: {
    title: 'Join notes',
    keys: ['J'],
    when: (state: State) => canEditNotes(state) && editing.notesToJoin(state),
    run: editing.joinChosen,
  },
  notesUp: onChosen('A semitone up', ['ArrowUp'], () => editing.transposeChosen(1)),
  notesDown: onChosen('A semitone down', ['ArrowDown'], () => editing.transposeChosen(-1)),
  octaveUp: onChosen('An octave up', ['Shift+ArrowUp'], () => editing.transposeChosen(12)),
  octaveDown: onChosen('An octave down', ['Shift+ArrowDown'], () => editing.transposeChosen(-12)),
  notesEarlier: { title: 'Move notes, or the playhead, back', keys: ['ArrowLeft'], run: sideways(-1) },
  notesLater: { title: 'Move notes, or the playhead, on', keys: ['ArrowRight'], run: sideways(1) },
  notesShorter: onChosen('Shorter', ['Shift+ArrowLeft'], () => editing.nudgeChosen('end', -1)),
  notesLonger: onChosen('Longer', ['Shift+ArrowRight'], () => editing.nudgeChosen('end', 1)),
  notesSofter: onChosen('Softer', ['['], louder(-1)),
  notesLouder: onChosen('Louder', [']'], louder(1)),
  tap: { title: 'Tap the beat', keys: ['T'], when: canEditNotes, run: tapBeat },
};
