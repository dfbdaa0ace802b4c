// What follows from the result and the corrections. The roll, the panel and the commands all ask, so answers are kept.
import { applyCorrections, type CorrectedNote, nearMisses } from '../../music/corrections.ts';
import type { Note } from '../../music/notes.ts';
import type { State } from '../state/store.ts';

/** Presets rate their notes on scales of their own, so only the least sure of a result's notes count as doubtful. */
const DOUBT = { confidence: 0.8, share: 0.2 };
const NONE: readonly never[] = [];

function rememberLast<Inputs extends unknown[], Value>(
  make: (...inputs: Inputs) => Value,
): (...inputs: Inputs) => Value {
  let last: { inputs: Inputs; value: Value } | undefined;
  return (...inputs) => {
    if (!last?.inputs.every((input, at) => input === inputs[at])) last = { inputs, value: make(...inputs) };
    return last.value;
  };
}

const corrected = rememberLast(applyCorrections);
const missed = rememberLast(nearMisses);
const selected = rememberLast((notes: readonly CorrectedNote[], chosen: ReadonlySet<Note>) =>
  notes.filter(({ source }) => chosen.has(source)),
);
const doubtLimit = rememberLast((found: readonly Note[]) => {
  const confidences = Float64Array.from(found, ({ confidence }) => confidence).sort();
  return Math.min(DOUBT.confidence, confidences[Math.ceil(DOUBT.share * found.length)] ?? 1);
});
const doubtful = rememberLast(
  (notes: readonly CorrectedNote[], limit: number) => new Set(notes.filter(({ confidence }) => confidence < limit)),
);

const foundNotes = ({ current }: State): readonly Note[] => current.result?.notes ?? NONE;

/** The result under the corrections, by onset. */
export const shownNotes = (state: State): readonly CorrectedNote[] => corrected(foundNotes(state), state.corrections);

export const chosenNotes = (state: State): readonly CorrectedNote[] => selected(shownNotes(state), state.chosen);

export const doubtfulNotes = (state: State): ReadonlySet<CorrectedNote> =>
  doubtful(shownNotes(state), doubtLimit(foundNotes(state)));

export const nearMissNotes = (state: State): readonly Note[] =>
  state.eagerNotes ? missed(state.eagerNotes, shownNotes(state), state.corrections) : NONE;

export const isNotesView = ({ screen, live }: State): boolean => screen === 'notes' && !live;

/** The roll draws notes, and not frames or a comparison. */
export const canEditNotes = ({ live, layer, current }: State): boolean =>
  !live && layer === 'notes' && current.result?.notes !== undefined;

export const rollHasKeys = (state: State): boolean => isNotesView(state) || (state.rollHasFocus && !state.live);
