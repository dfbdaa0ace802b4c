import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { CorrectedNote } from '../../music/corrections.ts';
import type { Note } from '../../music/notes.ts';
import { MIDI_NOTES, midiToHz } from '../../music/pitch-scale.ts';
import { drawGrid } from '../notes/beat-lane.tsx';
import { EditLayer } from '../notes/edit-layer.tsx';
import { doubtfulNotes, isNotesView, nearMissNotes, shownNotes } from '../notes/shown.ts';
import { clamp } from '../plots/numbers.ts';
import { update, useStore, type State } from '../state/store.ts';
import { setPitchView } from '../state/view.ts';
import { COLOURS } from '../theme.ts';
import { Button } from '../widgets/button.tsx';
import { Drawing } from '../widgets/drawing.tsx';
import { useSize } from '../widgets/hooks.ts';
import { request } from '../worker/client.ts';
import { compareNotes } from './comparison.ts';
import { drawDifferences } from './differences.ts';
import { drawHeatMap } from './heat-image.ts';
import { drawKeys, drawLanes, drawNotes, drawPoints, pitchOf, yOf, type NoteStyle, type Window } from './roll.ts';
import { soundNotes } from './tones.ts';
import { useViewData } from './view-data.ts';

type Shown = Pick<State, 'current' | 'truth' | 'keptOutcome' | 'rival' | 'rivalOutcome' | 'layer' | 'marked'> & {
  early?: NonNullable<State['running']>['early'];
  corrected: readonly CorrectedNote[];
  doubtful: ReadonlySet<CorrectedNote>;
  nearMisses: readonly Note[];
};

const USUAL_RANGE = [35.5, 84.5] as const;
const FEWEST_ROWS = 24;

/** Whole half-octaves around the notes, so that the roll does not jump at every small edit. */
function rangeOf({ current, truth, early, corrected }: Shown): readonly [number, number] {
  const notes = [
    ...(current.result?.notes ?? early?.[0]?.notes ?? []),
    ...corrected.filter(({ isAdded }) => isAdded),
    ...(truth?.annotation.notes ?? []),
  ];
  const pitches = notes.length > 0 ? Float32Array.from(notes, pitchOf) : current.result?.points?.midi.slice();
  if (!pitches?.length) return USUAL_RANGE;
  pitches.sort();
  const [low, high] = [6 * Math.floor((pitches[0] - 1) / 6), 6 * Math.ceil((pitches[pitches.length - 1] + 1) / 6)];
  const margin = Math.max(0, FEWEST_ROWS - (high - low)) / 2;
  return [Math.max(0, low - margin) - 0.5, Math.min(127, high + margin) + 0.5];
}

function drawResults(context: CanvasRenderingContext2D, window: Window, shown: Shown): void {
  const { current, truth, layer, early = [] } = shown;
  if (layer === 'differences') return drawDifferences(context, window, shown);
  const { notes = [], points } = current.result ?? {};
  if (layer === 'frames' || (points && !current.result?.notes)) {
    const judged = (truth && current.judgement?.points) ?? points;
    if (judged) drawPoints(context, window, judged);
    return;
  }
  const trueNotes = truth?.annotation.notes;
  const verdicts = compareNotes(trueNotes, current.result?.notes);
  const isRedone = ({ onset }: Note): boolean => early.some(({ span }) => onset >= span.from && onset < span.to);
  const isMissed = (at: number): boolean => early.length === 0 && verdicts?.onlyInReference[at] === true;
  drawNotes(context, window, trueNotes ?? [], (_, at) =>
    isMissed(at) ? undefined : { stroke: COLOURS.hit, alpha: 0.45 },
  );
  const falseAlarms = verdicts && new Set(notes.filter((_, at) => verdicts.onlyInEstimate[at]));
  // Scores are those of the patch's own notes, so a false alarm that was deleted still counts, and still shows.
  if (early.length === 0)
    drawNotes(context, window, [...(falseAlarms ?? [])], () => ({ stroke: COLOURS.error, dashed: true }));
  drawNotes(context, window, shown.nearMisses, () => ({
    fill: `${COLOURS.text}26`,
    stroke: `${COLOURS.text}66`,
    dashed: true,
  }));
  drawNotes(context, window, shown.corrected, (note): NoteStyle | undefined => {
    const alpha = 0.65 + (0.35 * note.velocity) / 127;
    if (note.isAdded) return { fill: COLOURS.corrected, alpha };
    if (isRedone(note)) return undefined;
    const fill = !falseAlarms ? COLOURS.accent : falseAlarms.has(note.source) ? COLOURS.error : COLOURS.hit;
    if (early.length > 0) return { fill, alpha: 0.35 };
    // A truth says more than a doubt.
    if (falseAlarms || !shown.doubtful.has(note)) return { fill, alpha };
    return { fill: `${COLOURS.warning}4d`, stroke: COLOURS.warning, ink: COLOURS.text, dashed: true };
  });
  // A note that starts too late is both a miss and a false alarm, so misses go on top.
  drawNotes(context, window, trueNotes ?? [], (_, at) =>
    isMissed(at) ? { stroke: COLOURS.warning, outset: 0.5 } : undefined,
  );
  for (const part of early) drawNotes(context, window, part.notes, () => ({ fill: COLOURS.accent }));
}

/** The piano roll lies over the spectrogram, on the same axes, so that each note can be checked against the sound. */
export function RollLane(): JSX.Element {
  const { view, pitchView, spectrogram, beat, grid, onNotes, ...shown } = useStore((state) => {
    const { view, pitchView, spectrogram, beat, grid, current, keptOutcome, rival, rivalOutcome, layer, running } =
      state;
    const marked = state.marked?.playhead === state.playhead ? state.marked : undefined;
    const early = running?.early.length ? running.early : undefined;
    const onNotes = isNotesView(state);
    // Someone who corrects notes is not shown the demo's truth.
    const truth = onNotes && !state.truth?.files ? undefined : state.truth;
    const notes = { corrected: shownNotes(state), doubtful: doubtfulNotes(state), nearMisses: nearMissNotes(state) };
    const results = { current, truth, keptOutcome, rival, rivalOutcome, layer, marked, early };
    return { view, pitchView, spectrogram, beat, grid, onNotes, ...results, ...notes };
  });
  const area = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(area);
  const backdrop = useViewData(spectrogram && Math.min(1200, width), (span) => request('spectrogram', span), []);
  const fitted = useMemo(() => rangeOf(shown), [shown.current.result, shown.corrected, shown.truth, shown.early?.[0]]);
  const [low, high] = pitchView ?? fitted;
  const pitchAt = (y: number): number => high - (y * (high - low)) / height;

  const window = useMemo(() => ({ ...view, width, height, low, high }), [view, width, height, low, high]);

  const zoomPitch = (factor: number, fixed: number = (low + high) / 2): void => {
    const rows = clamp((high - low) * factor, 6, MIDI_NOTES);
    setPitchView(fixed - ((fixed - low) * rows) / (high - low), rows);
  };
  const wheel = (event: WheelEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    zoomPitch(Math.exp(event.deltaY * 0.002), pitchAt(event.offsetY));
  };
  /** A key sounds when it is pressed, and a drag scrolls the pitches. */
  const heldPitch = useRef(0);
  const pressKey = ({ offsetY, currentTarget, pointerId }: PointerEvent): void => {
    (currentTarget as HTMLElement).setPointerCapture(pointerId);
    heldPitch.current = pitchAt(offsetY);
    soundNotes([{ onset: 0, offset: 1, hz: midiToHz(Math.round(heldPitch.current)), velocity: 80 }]);
  };
  const dragKeys = ({ offsetY, currentTarget, pointerId }: PointerEvent): void => {
    if ((currentTarget as HTMLElement).hasPointerCapture(pointerId))
      setPitchView(low + heldPitch.current - pitchAt(offsetY), high - low);
  };
  const draw = (context: CanvasRenderingContext2D): void => {
    if (spectrogram && backdrop)
      drawHeatMap(context, window, backdrop, 'spectrogram', [yOf(127.5, window), yOf(-0.5, window)]);
    drawLanes(context, window);
    if (beat) drawGrid(context, window, beat, grid);
    drawResults(context, window, shown);
    if (shown.marked) drawNotes(context, window, [shown.marked], () => ({ stroke: COLOURS.text, outset: 4 }));
  };
  return (
    <div class="lane roll">
      <div
        class="gutter"
        title="Scroll to zoom the pitches, and drag to move them"
        onWheel={wheel}
        onPointerDown={pressKey}
        onPointerMove={dragKeys}
        onDblClick={() => update({ pitchView: undefined })}
      >
        <Drawing
          label="Keyboard"
          draw={(context, size) => drawKeys(context, { ...size, low, high })}
          inputs={[low, high]}
        />
      </div>
      <div class="track" ref={area}>
        <Drawing
          label="Piano roll"
          draw={draw}
          inputs={[window, spectrogram, backdrop, beat, grid, ...Object.values(shown)]}
        />
        <EditLayer window={window} />
        {onNotes && (
          <div class="pitch-zoom">
            <Button icon="flatter" title="Show more pitches" onClick={() => zoomPitch(1.5)} />
            <Button icon="taller" title="Make the notes taller" onClick={() => zoomPitch(1 / 1.5)} />
          </div>
        )}
      </div>
    </div>
  );
}
