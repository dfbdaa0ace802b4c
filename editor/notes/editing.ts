// The edits of notes. The pointer, the keys and the panel all end here.
import { counted } from '../../library/wording.ts';
import { nearestStep, stepSeconds } from '../../music/beat.ts';
import { type CorrectedNote, replaceNotes } from '../../music/corrections.ts';
import { delayed, joined, transposed } from '../../music/note-changes.ts';
import type { Note } from '../../music/notes.ts';
import { MIDI_NOTES, midiToHz } from '../../music/pitch-scale.ts';
import { clamp } from '../plots/numbers.ts';
import { getState, type State } from '../state/store.ts';
import { duration } from '../state/view.ts';
import { soundNotes } from '../timeline/tones.ts';
import { changeWork } from './history.ts';
import { reveal } from './selecting.ts';
import { chosenNotes, shownNotes } from './shown.ts';

/** Seconds. */
const [SHORTEST, NUDGE, USUAL_LENGTH] = [0.02, 0.01, 0.25];
const [USUAL_PITCH, USUAL_VELOCITY] = [60, 80];

/** The part of a note that is held. */
export type Grip = 'start' | 'body' | 'end';

/** What a person has touched is certain. */
function asCorrection({ onset, offset, midi, hz, velocity }: Note): Note {
  return { onset, offset, midi, hz, velocity: clamp(Math.round(velocity), 1, 127), confidence: 1 };
}

/** The notes that come are then the selection. */
function replace(verb: string, gone: readonly CorrectedNote[], notes: readonly Note[], gesture?: unknown): void {
  if (gone.length + notes.length === 0) return;
  const come = notes.map(asCorrection);
  const corrections = replaceNotes(getState().corrections, gone, come);
  changeWork(`${verb} ${counted(gone.length || come.length, 'note')}`, { corrections, chosen: new Set(come) }, gesture);
}

export function changeChosen(
  verb: string,
  change: (notes: readonly Note[]) => readonly Note[],
  gesture?: unknown,
): void {
  const notes = chosenNotes(getState());
  replace(verb, notes, change(notes), gesture);
}

export function snapped(time: number): number {
  const { beat, grid, snaps } = getState();
  return clamp(beat && snaps ? nearestStep(time, beat, grid) : time, 0, duration());
}

/** Moves notes, or one end of each. They stop together at the edges of the recording and the keyboard. */
export function moved(notes: readonly Note[], grip: Grip, seconds: number, semitones: number = 0): Note[] {
  if (grip === 'start')
    return notes.map((note) => ({
      ...note,
      onset: Math.max(0, Math.min(note.onset + seconds, note.offset - SHORTEST)),
    }));
  if (grip === 'end')
    return notes.map((note) => ({
      ...note,
      offset: Math.max(note.onset + SHORTEST, Math.min(note.offset + seconds, duration())),
    }));
  let [later, higher] = [seconds, semitones];
  for (const { onset, midi } of notes) {
    later = clamp(later, -onset, Math.max(0, duration() - SHORTEST - onset));
    higher = clamp(higher, -midi, MIDI_NOTES - 1 - midi);
  }
  return notes.map((note) => transposed(delayed(note, later), higher));
}

export function moveChosen(grip: Grip, seconds: number, semitones: number = 0): void {
  changeChosen(grip === 'body' ? 'Move' : 'Resize', (notes) => moved(notes, grip, seconds, semitones));
}

export function transposeChosen(semitones: number): void {
  moveChosen('body', 0, semitones);
  const notes = chosenNotes(getState());
  if (notes.length === 1) reveal(notes[0]);
  soundNotes(notes);
}

/** By 10 ms, or to the next step of the grid. */
export function nudgeChosen(grip: Grip, direction: number): void {
  const state = getState();
  const [first] = chosenNotes(state);
  const time = grip === 'end' ? first.offset : first.onset;
  const step = state.beat && state.snaps ? 0.55 * stepSeconds(state.beat, state.grid) : NUDGE;
  moveChosen(grip, snapped(time + direction * step) - time);
}

export function changeVelocity(change: (velocity: number) => number, gesture?: unknown): void {
  changeChosen(
    'Set the velocity of',
    (notes) => notes.map((note) => ({ ...note, velocity: change(note.velocity) })),
    gesture,
  );
}

export const deleteChosen = (): void => changeChosen('Delete', () => []);

/** A confirmed note is no longer doubtful, and stays whatever the patch finds. */
export const confirmChosen = (): void => changeChosen('Confirm', (notes) => notes);

export function addNote(note: Note): void {
  replace('Add', [], [note]);
  reveal(note);
}

/** A note that is not added yet. It is as loud as the one nearest in time, and with no `midi` a step above that. */
export function draftNote(time: number, midi?: number): Note {
  const state = getState();
  const { beat, grid, snaps } = state;
  const distance = ({ onset }: Note): number => Math.abs(onset - time);
  const near = shownNotes(state).reduce<Note | undefined>(
    (best, note) => (best && distance(best) < distance(note) ? best : note),
    undefined,
  );
  const step = beat && snaps ? stepSeconds(beat, grid) : undefined;
  // A press anywhere within a step means that step.
  const onset = clamp(snapped(step ? time - 0.49 * step : time), 0, Math.max(0, duration() - SHORTEST));
  const length = step ? step * Math.max(1, Math.round(USUAL_LENGTH / step)) : USUAL_LENGTH;
  const pitch = clamp(midi ?? (near ? near.midi + 1 : USUAL_PITCH), 0, MIDI_NOTES - 1);
  const velocity = near?.velocity ?? USUAL_VELOCITY;
  return {
    onset,
    offset: Math.min(duration(), onset + length),
    midi: pitch,
    hz: midiToHz(pitch),
    velocity,
    confidence: 1,
  };
}

export function addAtPlayhead(): void {
  const note = draftNote(getState().playhead);
  addNote(note);
  soundNotes([note]);
}

/** At `time` if that lies within a note, or else in its middle. */
export function splitNotes(notes: readonly CorrectedNote[], time: number): void {
  const long = notes.filter(({ onset, offset }) => offset - onset >= 2 * SHORTEST);
  const halves = long.flatMap((note) => {
    const isWithin = (other: number): boolean => other >= note.onset + SHORTEST && other <= note.offset - SHORTEST;
    const cut = [snapped(time), time].find(isWithin) ?? (note.onset + note.offset) / 2;
    return [
      { ...note, offset: cut },
      { ...note, onset: cut },
    ];
  });
  replace('Split', long, halves);
}

/** The selected notes. One alone is joined with the next at its pitch. */
export function notesToJoin(state: State): readonly CorrectedNote[] | undefined {
  const notes = chosenNotes(state);
  if (notes.length !== 1) return notes.length > 1 ? notes : undefined;
  const next = shownNotes(state).find(({ onset, midi }) => midi === notes[0].midi && onset > notes[0].onset);
  return next && [notes[0], next];
}

/** Notes that share a pitch become one. If none do, as in a slide, all become one at the pitch of the longest. */
export function joinChosen(): void {
  const notes = notesToJoin(getState());
  if (!notes) return;
  const whole = (parts: readonly Note[]): Note => parts.reduce(joined);
  const pitches = [...new Set(notes.map(({ midi }) => midi))];
  if (pitches.length < notes.length)
    return replace(
      'Join',
      notes,
      pitches.map((pitch) => whole(notes.filter(({ midi }) => midi === pitch))),
    );
  const [{ midi, hz }] = notes.toSorted((a, b) => b.offset - b.onset - (a.offset - a.onset));
  replace('Join', notes, [{ ...whole(notes), midi, hz }]);
}
