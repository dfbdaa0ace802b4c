// The input's outline and the piano roll, scrolling. The present is at the right edge.
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { noteName } from '../../music/pitch-scale.ts';
import type { Size } from '../canvas/geometry.ts';
import { shortDuration } from '../plots/numbers.ts';
import { COLOURS } from '../theme.ts';
import { drawKeys, drawLanes, drawNotes, xOf, yOf } from '../timeline/roll.ts';
import { Drawing } from '../widgets/drawing.tsx';
import type { Span } from '../worker/protocol.ts';
import { isSounding, SHOWN_SECONDS, type HeardNote, type History } from './history.ts';
import { useLive } from './live-state.ts';

type Context = CanvasRenderingContext2D;
type Range = { readonly low: number; readonly high: number };

const USUAL_RANGE: Range = { low: 47.5, high: 84.5 };
const KEY_WIDTH = 14;

const viewOf = ({ time }: History): Span => ({ from: time - SHOWN_SECONDS, to: time });

/** It only grows, by half-octaves, so that the roll does not jump about under the player's eyes. */
function widened({ low, high }: Range, { midi }: HeardNote): Range {
  return {
    low: midi > low ? low : Math.max(0, 6 * Math.floor((midi - 1) / 6)) - 0.5,
    high: midi < high ? high : Math.min(127, 6 * Math.ceil((midi + 1) / 6)) + 0.5,
  };
}

function drawBackdrop(context: Context, size: Size, history: History): void {
  const window = { ...viewOf(history), ...size };
  context.fillStyle = `${COLOURS.text}10`;
  for (let second = Math.ceil(window.from); second < window.to; second++) {
    context.fillRect(xOf(second, window), 0, 1, size.height);
  }
  context.fillStyle = `${COLOURS.warning}30`;
  for (const { from, to } of history.dropped) {
    context.fillRect(xOf(from, window), 0, xOf(to, window) - xOf(from, window), size.height);
  }
}

function drawOutline(context: Context, size: Size, history: History): void {
  const window = { ...viewOf(history), ...size };
  drawBackdrop(context, size, history);
  context.beginPath();
  for (const { from, to, peak } of history.peaks) {
    // The root keeps a quiet microphone visible.
    const height = Math.max(1, Math.sqrt(peak) * size.height);
    context.rect(xOf(from, window), (size.height - height) / 2, xOf(to, window) - xOf(from, window), height);
  }
  context.fillStyle = COLOURS.wave;
  context.fill();
}

function drawRoll(context: Context, size: Size, history: History, range: Range): void {
  const window = { ...viewOf(history), ...size, ...range };
  drawLanes(context, window);
  drawBackdrop(context, size, history);
  const notes = history.notes.map((note) => ({ ...note, offset: Math.min(note.offset, history.time) }));
  drawNotes(context, window, notes, ({ velocity }, at) => ({
    fill: isSounding(history.notes[at]) ? COLOURS.hit : COLOURS.accent,
    alpha: 0.65 + (0.35 * velocity) / 127,
  }));
}

function drawPressedKeys(context: Context, size: Size, sounding: readonly number[], range: Range): void {
  const window = { ...size, ...range };
  drawKeys(context, window);
  context.fillStyle = COLOURS.hit;
  for (const midi of sounding) {
    context.fillRect(
      size.width - KEY_WIDTH,
      yOf(midi + 0.5, window),
      KEY_WIDTH,
      size.height / (range.high - range.low),
    );
  }
}

function Overload({ dropped }: Pick<History, 'dropped'>): JSX.Element {
  const lost = shortDuration(dropped.reduce((sum, { from, to }) => sum + to - from, 0));
  return (
    <span class="lane-label right overload" role="status">
      Overload: {lost} of input dropped. Choose a lighter patch or a longer hop, or close other programs.
    </span>
  );
}

export function LiveLanes(): JSX.Element {
  const history = useLive((state) => state.history);
  const shown = useRef(USUAL_RANGE);
  const range = (shown.current = history.notes.reduce(widened, shown.current));
  const sounding = history.notes
    .filter(isSounding)
    .map(({ midi }) => midi)
    .sort((a, b) => a - b);
  return (
    <>
      <div class="lane wave">
        <div class="gutter" />
        <div class="track">
          <Drawing label="Input" draw={(context, size) => drawOutline(context, size, history)} inputs={[history]} />
        </div>
      </div>
      <div class="lane roll">
        <div class="gutter">
          <Drawing
            label="Keyboard"
            draw={(context, size) => drawPressedKeys(context, size, sounding, range)}
            inputs={[sounding.join(), range.low, range.high]}
          />
        </div>
        <div class="track">
          <Drawing
            label="Live piano roll"
            draw={(context, size) => drawRoll(context, size, history, range)}
            inputs={[history]}
          />
          <output class="lane-label sounding" aria-label="Sounding notes" aria-live="off">
            {sounding.map((midi) => noteName(midi)).join(' ')}
          </output>
          {history.dropped.length > 0 && <Overload dropped={history.dropped} />}
        </div>
      </div>
    </>
  );
}
