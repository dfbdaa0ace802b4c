import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Note } from '../../music/notes.ts';
import { noteName } from '../../music/pitch-scale.ts';
import { clamp, shortDuration } from '../plots/numbers.ts';
import { update, useStore, type State } from '../state/store.ts';
import { COLOURS } from '../theme.ts';
import { Drawing } from '../widgets/drawing.tsx';
import { useSize } from '../widgets/hooks.ts';
import { request } from '../worker/client.ts';
import { compareNotes } from './comparison.ts';
import { drawDifferences } from './differences.ts';
import { drawHeatMap } from './heat-image.ts';
import { drawKeys, drawLanes, drawNotes, drawPoints, pitchOf, yOf, type Window } from './roll.ts';
import { useViewData } from './view-data.ts';

type Shown = Pick<State, 'current' | 'truth' | 'keptOutcome' | 'rival' | 'rivalOutcome' | 'layer' | 'marked'> & {
  early?: NonNullable<State['running']>['early'];
};

const USUAL_RANGE = [35.5, 84.5] as const;
const FEWEST_ROWS = 24;

/** Whole half-octaves around the notes, so that the roll does not jump at every small edit. */
function rangeOf({ current, truth, early }: Shown): readonly [number, number] {
  const notes = [...(current.result?.notes ?? early?.[0]?.notes ?? []), ...(truth?.annotation.notes ?? [])];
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
  drawNotes(context, window, notes, (note, at) => {
    const fill = !verdicts ? COLOURS.accent : verdicts.onlyInEstimate[at] ? COLOURS.error : COLOURS.hit;
    return isRedone(note) ? undefined : { fill, alpha: early.length > 0 ? 0.35 : 0.65 + (0.35 * note.velocity) / 127 };
  });
  // A note that starts too late is both a miss and a false alarm, so misses go on top.
  drawNotes(context, window, trueNotes ?? [], (_, at) =>
    isMissed(at) ? { stroke: COLOURS.warning, outset: 0.5 } : undefined,
  );
  for (const part of early) drawNotes(context, window, part.notes, () => ({ fill: COLOURS.accent }));
}

function describeSpot(time: number, midi: number, notes: readonly Note[] = []): string {
  const note = notes.find((other) => other.onset <= time && time < other.offset && Math.abs(other.midi - midi) <= 0.7);
  if (!note) return noteName(midi);
  const figures = [
    `${note.hz.toFixed(1)} Hz`,
    `at ${note.onset.toFixed(2)} s`,
    shortDuration(note.offset - note.onset),
  ];
  return [
    noteName(note.midi),
    ...figures,
    `velocity ${Math.round(note.velocity)}`,
    `confidence ${note.confidence.toFixed(2)}`,
  ].join(' · ');
}

/** The piano roll lies over the spectrogram, on the same axes, so that each note can be checked against the sound. */
export function RollLane(): JSX.Element {
  const { view, pitchView, spectrogram, ...shown } = useStore((state) => {
    const { view, pitchView, spectrogram, current, truth, keptOutcome, rival, rivalOutcome, layer, running } = state;
    const marked = state.marked?.playhead === state.playhead ? state.marked : undefined;
    const early = running?.early.length ? running.early : undefined;
    return { view, pitchView, spectrogram, current, truth, keptOutcome, rival, rivalOutcome, layer, marked, early };
  });
  const area = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(area);
  const [readout, setReadout] = useState('');
  const backdrop = useViewData(spectrogram && Math.min(1200, width), (span) => request('spectrogram', span), []);
  const fitted = useMemo(() => rangeOf(shown), [shown.current.result, shown.truth, shown.early?.[0]]);
  const [low, high] = pitchView ?? fitted;
  const pitchAt = (y: number): number => high - (y * (high - low)) / height;

  const zoomPitch = (event: WheelEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    const [fixed, rows] = [pitchAt(event.offsetY), clamp((high - low) * Math.exp(event.deltaY * 0.002), 6, 128)];
    const bottom = clamp(fixed - ((fixed - low) * rows) / (high - low), -0.5, 127.5 - rows);
    update({ pitchView: [bottom, bottom + rows] });
  };
  const draw = (context: CanvasRenderingContext2D): void => {
    const window = { ...view, width, height, low, high };
    if (spectrogram && backdrop)
      drawHeatMap(context, window, backdrop, 'spectrogram', [yOf(127.5, window), yOf(-0.5, window)]);
    drawLanes(context, window);
    drawResults(context, window, shown);
    if (shown.marked) drawNotes(context, window, [shown.marked], () => ({ stroke: COLOURS.text, outset: 4 }));
  };
  return (
    <div class="lane roll">
      <div
        class="gutter"
        title="Scroll to zoom the pitches"
        onWheel={zoomPitch}
        onDblClick={() => update({ pitchView: undefined })}
      >
        <Drawing
          label="Keyboard"
          draw={(context, size) => drawKeys(context, { ...size, low, high })}
          inputs={[low, high]}
        />
      </div>
      <div
        class="track"
        ref={area}
        onPointerLeave={() => setReadout('')}
        onPointerMove={({ offsetX, offsetY }) =>
          setReadout(
            describeSpot(
              view.from + (offsetX * (view.to - view.from)) / width,
              pitchAt(offsetY),
              shown.current.result?.notes,
            ),
          )
        }
      >
        <Drawing
          label="Piano roll"
          draw={draw}
          inputs={[view, low, high, width, height, spectrogram, backdrop, ...Object.values(shown)]}
        />
        {readout && <span class="lane-label right">{readout}</span>}
      </div>
    </div>
  );
}
