// Choosing notes, and bringing them into view.
import type { CorrectedNote } from '../../music/corrections.ts';
import type { Note } from '../../music/notes.ts';
import { getState, update } from '../state/store.ts';
import { seek, setView } from '../state/view.ts';
import { soundNotes } from '../timeline/tones.ts';
import { chosenNotes, shownNotes } from './shown.ts';

/** Seconds before a note at which the playhead is put, so that Space plays it in context. */
const RUN_UP = 0.5;

export function choose(notes: readonly CorrectedNote[]): void {
  update({ chosen: new Set(notes.map(({ source }) => source)) });
}

export function reveal({ onset, offset, midi }: Note): void {
  const { view, pitchView } = getState();
  const length = view.to - view.from;
  if (offset < view.from || onset > view.to - 0.05 * length) setView(onset - length / 3, length);
  if (!pitchView) return;
  const [low, high] = pitchView;
  const shift = Math.max(0, midi + 1 - high) + Math.min(0, midi - 1 - low);
  if (shift !== 0) update({ pitchView: [low + shift, high + shift] });
}

/** The next of some notes after the selection, or with none after the playhead. It goes round at the ends. */
function nextOf(isWanted: (note: CorrectedNote) => boolean, direction: number): CorrectedNote | undefined {
  const state = getState();
  const notes = direction > 0 ? shownNotes(state) : shownNotes(state).toReversed();
  const last = notes.findLastIndex(({ source }) => state.chosen.has(source));
  const isAhead = ({ onset }: Note, at: number): boolean =>
    last >= 0 ? at > last : direction * (onset - state.playhead) >= 0;
  return notes.find((note, at) => isAhead(note, at) && isWanted(note)) ?? notes.find(isWanted);
}

export function chooseNext(direction: number, { adding = false } = {}): void {
  const note = nextOf(() => true, direction);
  if (!note) return;
  choose(adding ? [...chosenNotes(getState()), note] : [note]);
  reveal(note);
  soundNotes([note]);
}

/** Also takes the playhead there. */
export function visitNext(notes: ReadonlySet<CorrectedNote>, direction: number): void {
  const note = nextOf((other) => notes.has(other), direction);
  if (!note) return;
  choose([note]);
  reveal(note);
  seek(Math.max(getState().view.from, note.onset - RUN_UP));
  soundNotes([note]);
}
