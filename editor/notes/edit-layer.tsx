// Lies over the piano roll, and takes the pointer and the focus. It alone is drawn again while a note is dragged.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { counted } from '../../library/wording.ts';
import type { Note } from '../../music/notes.ts';
import { noteName } from '../../music/pitch-scale.ts';
import { shortDuration } from '../plots/numbers.ts';
import { getState, update, useStore } from '../state/store.ts';
import { COLOURS } from '../theme.ts';
import { drawNotes, type Window } from '../timeline/roll.ts';
import { Drawing } from '../widgets/drawing.tsx';
import { gripOf, noteAt, type Preview, RollGestures, spotOf } from './roll-gestures.ts';
import { canEditNotes, chosenNotes, isNotesView } from './shown.ts';

function describeNote({ midi, hz, onset, offset, velocity, confidence }: Note): string {
  const figures = [`${hz.toFixed(1)} Hz`, `at ${onset.toFixed(2)} s`, shortDuration(offset - onset)];
  return [noteName(midi), ...figures, `velocity ${Math.round(velocity)}`, `confidence ${confidence.toFixed(2)}`].join(
    ' · ',
  );
}

function hoverAt(event: PointerEvent, window: Window): { text: string; cursor: string } {
  const [state, spot] = [getState(), spotOf(event, window)];
  const tool = isNotesView(state) ? state.tool : 'select';
  const { note, nearMiss } = canEditNotes(state) ? noteAt(spot, window, event) : {};
  if (nearMiss && tool !== 'draw')
    return { text: `${noteName(nearMiss.midi)} was nearly found: click to add it`, cursor: 'copy' };
  if (!note) return { text: noteName(spot.midi), cursor: tool === 'draw' ? 'crosshair' : 'default' };
  const cursor = tool === 'split' ? 'col-resize' : gripOf(note, spot, window, event) === 'body' ? 'move' : 'ew-resize';
  return { text: describeNote(note), cursor };
}

function drawLayer(
  context: CanvasRenderingContext2D,
  window: Window,
  chosen: readonly Note[],
  { notes, box }: Preview,
): void {
  if (notes) drawNotes(context, window, chosen, () => ({ fill: COLOURS.ground, alpha: 0.65 }));
  drawNotes(context, window, notes ?? chosen, () => ({ fill: COLOURS.text, ink: COLOURS.ground, outset: 1 }));
  if (!box) return;
  const area = [box[0].x, box[0].y, box[1].x - box[0].x, box[1].y - box[0].y] as const;
  Object.assign(context, { fillStyle: `${COLOURS.accent}22`, strokeStyle: COLOURS.accent });
  context.fillRect(...area);
  context.strokeRect(...area);
}

export function EditLayer({ window }: { window: Window }): JSX.Element {
  const { chosen, canEdit, isFocused } = useStore((state) => ({
    chosen: chosenNotes(state),
    canEdit: canEditNotes(state),
    isFocused: state.rollHasFocus && !isNotesView(state),
  }));
  const [preview, setPreview] = useState<Preview>();
  const [hover, setHover] = useState<{ text: string; cursor: string }>();
  const gestures = useMemo(() => new RollGestures(setPreview), []);
  const inHand = preview?.notes ?? chosen;
  const selection =
    inHand.length === 1
      ? describeNote(inHand[0])
      : inHand.length > 1
        ? `${counted(inHand.length, 'note')} selected`
        : '';
  const readout = gestures.isBusy ? selection : hover?.text;
  return (
    <div
      class={isFocused ? 'edit-layer focused' : 'edit-layer'}
      role="application"
      aria-label="Edit the notes. Full stop and comma select one, and ? lists the other keys."
      tabIndex={0}
      data-pitches={`${window.low} ${window.high}`}
      style={{ cursor: hover?.cursor }}
      onFocus={() => update({ rollHasFocus: true })}
      onPointerDown={(event) => canEdit && gestures.press(event, window)}
      onPointerMove={(event) => (gestures.isBusy ? gestures.move(event, window) : setHover(hoverAt(event, window)))}
      onPointerUp={(event) => gestures.release(event)}
      onLostPointerCapture={() => gestures.cancel()}
      onPointerLeave={() => setHover(undefined)}
      onContextMenu={(event) => gestures.isBusy && event.preventDefault()}
    >
      <Drawing
        label="Selected notes"
        draw={(context) => canEdit && drawLayer(context, window, chosen, preview ?? {})}
        inputs={[window, chosen, preview, canEdit]}
      />
      {readout && <span class="lane-label right">{readout}</span>}
      <span class="spoken" role="status">
        {preview ? '' : selection}
      </span>
    </div>
  );
}
