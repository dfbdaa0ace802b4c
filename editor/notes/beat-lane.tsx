// The beat in the timeline: a lane of bars that can be dragged, and the grid behind the notes.
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { type Beat, BEATS_IN_BAR, type Grid, GRIDS } from '../../music/beat.ts';
import type { Size } from '../canvas/geometry.ts';
import { useStore } from '../state/store.ts';
import { COLOURS, FONT } from '../theme.ts';
import { xOf } from '../timeline/roll.ts';
import { Drawing } from '../widgets/drawing.tsx';
import type { Span } from '../worker/protocol.ts';
import { setBeat } from './beat.ts';

/** Pixels between lines, and between the numbers of bars, below which they are left out. */
const [LINE_ROOM, NUMBER_ROOM] = [7, 26];

/** The lines that are `beats` apart, each with its count from the first beat. There are none if they would crowd. */
function linesOf({ tempo, firstBeat }: Beat, beats: number, window: Span & Size): { x: number; count: number }[] {
  const step = (60 * beats) / tempo;
  if (xOf(window.from + step, window) < LINE_ROOM) return [];
  const first = Math.floor((window.from - firstBeat) / step);
  return Array.from({ length: Math.ceil((window.to - window.from) / step) + 2 }, (_, at) => ({
    count: first + at,
    x: Math.round(xOf(firstBeat + (first + at) * step, window)),
  }));
}

export function drawGrid(context: CanvasRenderingContext2D, window: Span & Size, beat: Beat, grid: Grid): void {
  for (const [beats, opacity] of [
    [1 / GRIDS[grid], '10'],
    [1, '1c'],
    [BEATS_IN_BAR, '38'],
  ] as const) {
    context.fillStyle = COLOURS.text + opacity;
    for (const { x } of linesOf(beat, beats, window)) context.fillRect(x, 0, 1, window.height);
  }
}

function drawBars(context: CanvasRenderingContext2D, window: Span & Size, beat: Beat): void {
  const barWidth = xOf(window.from + (60 * BEATS_IN_BAR) / beat.tempo, window);
  const numbered = 2 ** Math.max(0, Math.ceil(Math.log2(NUMBER_ROOM / barWidth)));
  Object.assign(context, { font: `600 10px ${FONT}`, textBaseline: 'middle', fillStyle: COLOURS.strongLine });
  for (const { x } of linesOf(beat, 1, window)) context.fillRect(x, window.height - 5, 1, 5);
  for (const { x, count } of linesOf(beat, BEATS_IN_BAR * numbered, window)) {
    context.fillStyle = count === 0 ? COLOURS.accent : COLOURS.muted;
    context.fillRect(x, 0, count === 0 ? 15 : 1, window.height);
    if (count === 0) context.fillStyle = COLOURS.onAccent;
    if (count >= 0) context.fillText(String(count * numbered + 1), x + 5, window.height / 2 + 1);
  }
}

export function BeatLane(): JSX.Element | null {
  const { beat, view } = useStore(({ beat, view }) => ({ beat, view }));
  const drag = useRef<{ beat: Beat; time: number; stretches: boolean }>(undefined);
  if (!beat) return null;
  const timeAt = ({ clientX, currentTarget }: PointerEvent): number => {
    const { left, width } = (currentTarget as HTMLElement).getBoundingClientRect();
    return view.from + ((clientX - left) * (view.to - view.from)) / width;
  };
  const press = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    event.stopPropagation();
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    const time = timeAt(event);
    drag.current = {
      beat,
      time,
      stretches: !event.shiftKey && (time - beat.firstBeat) * beat.tempo >= 60 * BEATS_IN_BAR,
    };
  };
  const move = (event: PointerEvent): void => {
    if (!drag.current) return;
    const [
      {
        beat: { tempo, firstBeat },
        time,
        stretches,
      },
      now,
    ] = [drag.current, timeAt(event)];
    if (now === time) return;
    if (!stretches) setBeat('Move the beat', { tempo, firstBeat: firstBeat + now - time }, drag.current);
    else if (now > firstBeat)
      setBeat('Stretch the beat', { tempo: (tempo * (time - firstBeat)) / (now - firstBeat), firstBeat }, drag.current);
  };
  const release = (): void => (drag.current = undefined);
  return (
    <div class="lane bars">
      <div class="gutter">Bars</div>
      <div
        class="track"
        title="Drag bar 1 to move the grid, or a later bar to stretch it. With Shift, any bar moves it."
        onPointerDown={press}
        onPointerMove={move}
        onPointerUp={release}
        onPointerCancel={release}
      >
        <Drawing
          label="Bars"
          draw={(context, size) => drawBars(context, { ...view, ...size }, beat)}
          inputs={[view, beat]}
        />
      </div>
    </div>
  );
}
