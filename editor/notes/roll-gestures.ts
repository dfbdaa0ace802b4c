// What a mouse, a pen or a finger does in the piano roll.
import type { CorrectedNote } from '../../music/corrections.ts';
import type { Note } from '../../music/notes.ts';
import { getState, update } from '../state/store.ts';
import { seek, setPitchView, setView } from '../state/view.ts';
import { type Window, xOf, yOf } from '../timeline/roll.ts';
import { soundNotes } from '../timeline/tones.ts';
import { addNote, draftNote, type Grip, moveChosen, moved, snapped, splitNotes } from './editing.ts';
import { choose } from './selecting.ts';
import { chosenNotes, isNotesView, nearMissNotes, shownNotes } from './shown.ts';

/** Pixels: how far beside a note a press still takes it, the width of its ends, and the least that counts as a drag. */
const REACH = { mouse: { beside: 3, end: 6, drag: 4 }, touch: { beside: 14, end: 14, drag: 8 } };
/** Milliseconds between the presses of a double click, and for which a finger rests before it selects. */
const [DOUBLE_PRESS, HOLD] = [400, 400];

export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly time: number;
  /** Fractional. */
  readonly midi: number;
}

/** What is drawn while a gesture is under way. */
export interface Preview {
  readonly notes?: readonly Note[];
  readonly box?: readonly [Spot, Spot];
}

/** `drag` hears of moves once the pointer has left its place, and `release` whether it has. */
interface Gesture {
  readonly preview?: Preview;
  drag?(spot: Spot, event: PointerEvent): Preview | undefined;
  release?(wasDragged: boolean): void;
}

const reachOf = ({ pointerType }: PointerEvent): typeof REACH.mouse =>
  pointerType === 'touch' ? REACH.touch : REACH.mouse;
const isAdding = ({ shiftKey, ctrlKey, metaKey }: PointerEvent): boolean => shiftKey || ctrlKey || metaKey;

export function spotOf({ clientX, clientY, currentTarget }: PointerEvent, { from, to, low, high }: Window): Spot {
  const { left, top, width, height } = (currentTarget as HTMLElement).getBoundingClientRect();
  const [x, y] = [clientX - left, clientY - top];
  return { x, y, time: from + (x * (to - from)) / width, midi: high - (y * (high - low)) / height };
}

/** The nearest note within reach, or near miss if that is nearer. */
export function noteAt(spot: Spot, window: Window, event: PointerEvent): { note?: CorrectedNote; nearMiss?: Note } {
  const halfRow = window.height / (window.high - window.low) / 2;
  let least = reachOf(event).beside;
  const nearestOf = <Item extends Note>(notes: readonly Item[]): Item | undefined => {
    let nearest: Item | undefined;
    for (const note of notes) {
      const across = Math.max(0, xOf(note.onset, window) - spot.x, spot.x - xOf(note.offset, window));
      const distance =
        across < least ? Math.hypot(across, Math.max(0, Math.abs(yOf(note.midi, window) - spot.y) - halfRow)) : least;
      if (distance < least) [nearest, least] = [note, distance];
    }
    return nearest;
  };
  const note = nearestOf(shownNotes(getState()));
  const nearMiss = nearestOf(nearMissNotes(getState()));
  return nearMiss ? { nearMiss } : { note };
}

/** A finger covers a short note, so it takes an end only of one that is selected already. */
export function gripOf(note: CorrectedNote, { x }: Spot, window: Window, event: PointerEvent): Grip {
  const [left, right] = [xOf(note.onset, window), xOf(note.offset, window)];
  const end = Math.min(reachOf(event).end, (right - left) / 4);
  if (event.pointerType === 'touch' && !getState().chosen.has(note.source)) return 'body';
  return x > right - end ? 'end' : x < left + end ? 'start' : 'body';
}

function holdNote(note: CorrectedNote, start: Spot, window: Window, event: PointerEvent): Gesture {
  const grip = gripOf(note, start, window, event);
  const before = chosenNotes(getState());
  const wasChosen = before.includes(note);
  if (!wasChosen) choose(isAdding(event) ? [...before, note] : [note]);
  soundNotes([note]);
  const notes = chosenNotes(getState());
  let [seconds, semitones] = [0, 0];
  return {
    drag(spot) {
      const held = grip === 'end' ? note.offset : note.onset;
      const steps = grip === 'body' ? Math.round(spot.midi - start.midi) : 0;
      if (steps !== semitones) soundNotes(moved([note], grip, 0, steps));
      // A note that is dragged to another pitch keeps its time, however unsteady the hand.
      const isUpright = grip === 'body' && Math.abs(spot.x - start.x) < 2 * reachOf(event).drag && steps !== 0;
      [seconds, semitones] = [isUpright ? 0 : snapped(held + spot.time - start.time) - held, steps];
      return { notes: moved(notes, grip, seconds, semitones) };
    },
    release(wasDragged) {
      if (seconds !== 0 || semitones !== 0) moveChosen(grip, seconds, semitones);
      else if (wasChosen && !wasDragged) choose(isAdding(event) ? before.filter((other) => other !== note) : [note]);
    },
  };
}

function drawNote(start: Spot): Gesture {
  const draft = draftNote(start.time, Math.round(start.midi));
  let notes = [draft];
  soundNotes(notes);
  return {
    preview: { notes },
    drag({ time }) {
      const end = snapped(time);
      notes = end > draft.onset ? moved([draft], 'end', end - draft.offset) : [draft];
      return { notes };
    },
    release: () => addNote(notes[0]),
  };
}

/** A drag selects what it passes over. A finger scrolls instead, unless it has rested first. */
function pressBeside(start: Spot, window: Window, press: PointerEvent, click: () => void): Gesture {
  const kept = isAdding(press) ? chosenNotes(getState()) : [];
  let scrolls: boolean | undefined;
  return {
    drag(spot, { timeStamp }) {
      scrolls ??= press.pointerType === 'touch' && timeStamp - press.timeStamp < HOLD;
      if (scrolls) {
        const { from, to, low, high, width, height } = window;
        setView(from - ((spot.x - start.x) * (to - from)) / width, to - from);
        if (getState().pitchView) setPitchView(low + ((spot.y - start.y) * (high - low)) / height, high - low);
        return undefined;
      }
      const [from, to] = [start.time, spot.time].sort((a, b) => a - b);
      const [low, high] = [start.midi, spot.midi].sort((a, b) => a - b);
      const isInside = ({ onset, offset, midi }: Note): boolean =>
        offset > from && onset < to && midi > low - 0.5 && midi < high + 0.5;
      choose([...kept, ...shownNotes(getState()).filter(isInside)]);
      return { box: [start, spot] };
    },
    release: (wasDragged) => wasDragged || click(),
  };
}

export class RollGestures {
  readonly #show: (preview: Preview | undefined) => void;
  #current?: { gesture: Gesture; start: Spot; pointerId: number; isDragged: boolean };
  /** The last press that met nothing, which a second one makes a double click. */
  #lastMiss?: Spot & { timeStamp: number };

  constructor(show: (preview: Preview | undefined) => void) {
    this.#show = show;
  }

  get isBusy(): boolean {
    return this.#current !== undefined;
  }

  press(event: PointerEvent, window: Window): void {
    if (!event.isPrimary || event.button !== 0) return;
    const start = spotOf(event, window);
    // A pitch that is being typed is for the note that is selected now, so its field must be left first.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    update({ rollHasFocus: true });
    const gesture = this.#gestureAt(start, window, event);
    if (!gesture) return;
    event.stopPropagation();
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    this.#current = { gesture, start, pointerId: event.pointerId, isDragged: false };
    this.#show(gesture.preview);
  }

  move(event: PointerEvent, window: Window): void {
    const current = this.#current;
    if (current?.pointerId !== event.pointerId) return;
    const spot = spotOf(event, window);
    current.isDragged ||= Math.hypot(spot.x - current.start.x, spot.y - current.start.y) >= reachOf(event).drag;
    if (current.isDragged) this.#show(current.gesture.drag?.(spot, event));
  }

  release({ pointerId }: PointerEvent): void {
    const current = this.#current;
    if (current?.pointerId !== pointerId) return;
    this.cancel();
    if (current.isDragged) this.#lastMiss = undefined;
    current.gesture.release?.(current.isDragged);
  }

  cancel(): void {
    this.#current = undefined;
    this.#show(undefined);
  }

  /** `undefined` leaves the press to the timeline, which scrubs. */
  #gestureAt(spot: Spot, window: Window, event: PointerEvent): Gesture | undefined {
    const state = getState();
    const tool = isNotesView(state) ? state.tool : 'select';
    const [{ note, nearMiss }, last] = [noteAt(spot, window, event), this.#lastMiss];
    this.#lastMiss = undefined;
    if (note && tool === 'split') return pressBeside(spot, window, event, () => splitNotes([note], spot.time));
    // A finger that draws must be able to reach the rows next to a note.
    if (note && (tool !== 'draw' || note.midi === Math.round(spot.midi))) return holdNote(note, spot, window, event);
    if (nearMiss && tool !== 'draw')
      return pressBeside(spot, window, event, () => (addNote(nearMiss), soundNotes([nearMiss])));
    const isDouble =
      last &&
      event.timeStamp - last.timeStamp < DOUBLE_PRESS &&
      Math.hypot(spot.x - last.x, spot.y - last.y) < 2 * reachOf(event).drag;
    if (isDouble || tool === 'draw') return drawNote(spot);
    this.#lastMiss = { ...spot, timeStamp: event.timeStamp };
    if (isNotesView(state) || event.ctrlKey || event.metaKey)
      return pressBeside(spot, window, event, () => (choose([]), seek(spot.time)));
    choose([]);
    return undefined;
  }
}
