// The piano roll, as plain drawing. It knows nothing of the store, so live input can use it too.
import type { AnnotatedNote } from '../../music/measures/index.ts';
import { hzToMidi, noteName } from '../../music/pitch-scale.ts';
import type { Size } from '../canvas/geometry.ts';
import { COLOURS, FONT } from '../theme.ts';
import { VERDICT, type PitchPoints, type Span } from '../worker/protocol.ts';

type Context = CanvasRenderingContext2D;

/** What a lane shows: a span of time, and the MIDI notes at its bottom and top edges. */
export interface Window extends Span, Size {
  readonly low: number;
  readonly high: number;
}

export interface NoteStyle {
  readonly fill?: string;
  readonly stroke?: string;
  /** The colour of its name. */
  readonly ink?: string;
  readonly dashed?: boolean;
  readonly alpha?: number;
  /** Pixels by which the shape stands out from the note, so that it can surround another. */
  readonly outset?: number;
}

const VERDICT_COLOURS = {
  [VERDICT.unjudged]: 'accent',
  [VERDICT.hit]: 'hit',
  [VERDICT.falseAlarm]: 'error',
  [VERDICT.miss]: 'warning',
} as const;

const isBlackKey = (midi: number): boolean => [1, 3, 6, 8, 10].includes(((midi % 12) + 12) % 12);

export const xOf = (time: number, { from, to, width }: Span & Pick<Size, 'width'>): number =>
  ((time - from) * width) / (to - from);
export const yOf = (midi: number, { low, high, height }: Omit<Window, keyof Span>): number =>
  ((high - midi) * height) / (high - low);
export const pitchOf = (note: AnnotatedNote & { readonly midi?: number }): number =>
  note.midi ?? Math.round(hzToMidi(note.hz));

export function drawLanes(context: Context, window: Window): void {
  const row = window.height / (window.high - window.low);
  for (let midi = Math.floor(window.low); midi <= window.high + 1; midi++) {
    context.fillStyle = COLOURS.shade;
    if (isBlackKey(midi) && row > 2.5) context.fillRect(0, yOf(midi + 0.5, window), window.width, row);
    context.fillStyle = `${COLOURS.text}1a`;
    if (midi % 12 === 0) context.fillRect(0, Math.round(yOf(midi - 0.5, window)), window.width, 1);
  }
}

export function drawKeys(context: Context, window: Omit<Window, keyof Span>): void {
  const { width, height, low, high } = window;
  const [row, keyWidth] = [height / (high - low), 14];
  context.fillStyle = COLOURS.whiteKey;
  context.fillRect(width - keyWidth, 0, keyWidth, height);
  Object.assign(context, { font: `10px ${FONT}`, textAlign: 'right', textBaseline: 'middle' });
  for (let midi = Math.floor(low); midi <= high + 1; midi++) {
    context.fillStyle = COLOURS.blackKey;
    if (isBlackKey(midi)) context.fillRect(width - keyWidth, yOf(midi + 0.5, window), 9, row);
    if (midi % 12 === 0 || midi % 12 === 5) context.fillRect(width - keyWidth, yOf(midi - 0.5, window), keyWidth, 0.5);
    context.fillStyle = COLOURS.muted;
    const y = yOf(midi, window);
    const isNamed = midi % 12 === 0 || (row > 11 && !isBlackKey(midi));
    if (isNamed && y > 4 && y < height - 4) context.fillText(noteName(midi), width - keyWidth - 4, y);
  }
}

export function drawNotes<Item extends AnnotatedNote>(
  context: Context,
  window: Window,
  notes: readonly Item[],
  styleOf: (note: Item, index: number) => NoteStyle | undefined,
): void {
  const row = Math.max(5, window.height / (window.high - window.low));
  Object.assign(context, { font: `600 9px ${FONT}`, textAlign: 'left', textBaseline: 'middle', lineWidth: 1 });
  for (const [index, note] of notes.entries()) {
    const style = note.offset >= window.from && note.onset <= window.to ? styleOf(note, index) : undefined;
    if (!style) continue;
    const { fill, stroke, ink, dashed, alpha = 1, outset = 0 } = style;
    const [left, y] = [xOf(note.onset, window), yOf(pitchOf(note), window)];
    const width = Math.max(1.5, xOf(note.offset, window) - left);
    context.globalAlpha = alpha;
    // Zoomed out on a long recording there are thousands of these, too small to show a shape.
    if (width <= 3) {
      context.fillStyle = stroke ?? fill ?? 'transparent';
      context.fillRect(left, y - row / 2, width, row);
      continue;
    }
    context.beginPath();
    context.roundRect(left - outset, y - row / 2 - outset, width + 2 * outset, row + 2 * outset, width > 6 ? 2 : 0);
    context.fillStyle = fill ?? 'transparent';
    context.fill();
    context.strokeStyle = stroke ?? COLOURS.outline;
    if (dashed) context.setLineDash([3, 2]);
    if (stroke ?? width > 4) context.stroke();
    if (dashed) context.setLineDash([]);
    context.fillStyle = ink ?? COLOURS.onAccent;
    if ((ink ?? (fill && !stroke)) && row >= 9 && width > 26)
      context.fillText(noteName(pitchOf(note)), Math.max(0, left) + 3, y + 0.5);
  }
  context.globalAlpha = 1;
}

/** Pitches as measured, between the semitones too. */
export function drawPoints(context: Context, window: Window, { times, midi, verdicts, step }: PitchPoints): void {
  const width = Math.max(1, xOf(window.from + step, window));
  const height = Math.max(2, 0.7 * (window.height / (window.high - window.low)));
  // Zoomed far out, many frames fall on one pixel, and drawing them all would hold up the page.
  const lastDrawn = new Float32Array(4 * 128).fill(-Infinity);
  for (let at = times.findIndex((time) => time >= window.from - step); at >= 0 && times[at] <= window.to + step; at++) {
    const x = xOf(times[at], window);
    const slot = verdicts[at] * 128 + (Math.round(midi[at]) & 127);
    if (x - lastDrawn[slot] < 0.7) continue;
    lastDrawn[slot] = x;
    context.fillStyle = COLOURS[VERDICT_COLOURS[verdicts[at] as keyof typeof VERDICT_COLOURS]];
    context.fillRect(x - width / 2, yOf(midi[at], window) - height / 2, width + 0.3, height);
  }
}
