import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { hzToMidi, noteName } from '../../music/pitch-scale.ts';
import { COLOURS, FONT } from '../theme.ts';
import { useSize } from '../widgets/hooks.ts';
import type { Axis, Figure } from './figure.ts';
import { shortNumber } from './numbers.ts';
import { labelAt, ticksOf } from './ticks.ts';

const LOGARITHMIC = 3 as uPlot.Scale.Distr;

function axisOptions(axis: Axis, isX: boolean): uPlot.Axis {
  return {
    stroke: COLOURS.muted,
    font: `10px ${FONT}`,
    size: isX ? 20 : axis.kind === 'names' ? 56 : 42,
    gap: 3,
    space: isX ? 50 : 24,
    ticks: { show: false },
    grid: { stroke: `${COLOURS.text}10`, width: 1 },
    values: (_, ticks) => ticks.map((tick) => labelAt(axis, tick)),
    ...(axis.kind !== 'linear' && {
      splits: (plot, _, from, to) => (isX ? ticksOf(axis, from, to, plot.width - 50) : [...(axis.names ?? []).keys()]),
      filter: (_, ticks) => ticks,
    }),
  };
}

function drawMarks(plot: uPlot, { marks = [], markStyle, y: { range } }: Figure): void {
  const { ctx: context, bbox } = plot;
  const ratio = devicePixelRatio;
  const base = plot.valToPos(Math.max(range[0], Math.min(0, range[1])) === 0 && range[1] > 0 ? 0 : range[0], 'y', true);
  const barWidth = Math.max(ratio, 0.75 * (plot.valToPos(2, 'x', true) - plot.valToPos(1, 'x', true)));
  const labelled: [number, number][] = [];
  context.save();
  context.beginPath();
  context.rect(bbox.left, bbox.top - 6 * ratio, bbox.width, bbox.height + 6 * ratio);
  context.clip();
  Object.assign(context, { font: `${10 * ratio}px ${FONT}`, textAlign: 'center', textBaseline: 'bottom' });
  // The highest come first, so that theirs are the labels that find room.
  for (const mark of marks.toSorted((a, b) => b.y - a.y)) {
    const [x, y] = [plot.valToPos(mark.x, 'x', true), plot.valToPos(mark.y, 'y', true)];
    const width = markStyle === 'bar' ? barWidth : ratio;
    context.fillStyle = mark.colour;
    if (markStyle !== 'dot') context.fillRect(x - width / 2, y, width, base - y);
    context.beginPath();
    if (markStyle !== 'bar') context.arc(x, y, 2.2 * ratio, 0, 2 * Math.PI);
    context.fill();
    if (mark.label === undefined) continue;
    const isFree = (top: number): boolean =>
      !labelled.some(([otherX, otherY]) => Math.abs(otherX - x) < 19 * ratio && Math.abs(otherY - top) < 10 * ratio);
    const top = [y, y - 11 * ratio].find((height) => height > bbox.top + 4 * ratio && isFree(height));
    if (top === undefined) continue;
    labelled.push([x, top]);
    context.fillStyle = COLOURS.text;
    context.fillText(mark.label, x, top - 3 * ratio);
  }
  context.restore();
}

function readoutAt(plot: uPlot, { x, y }: Figure): string {
  const { left = -1, top = -1 } = plot.cursor;
  if (left < 0) return '';
  const [across, up] = [plot.posToVal(left, 'x'), plot.posToVal(top, 'y')];
  const places: Record<Axis['kind'], string> = {
    hz: `${shortNumber(across)} Hz, ${noteName(hzToMidi(across))}`,
    note: noteName(across),
    names: labelAt(x, across),
    linear: x.label.startsWith('lag')
      ? `${shortNumber(across)} ms, ${noteName(hzToMidi(1000 / Math.max(across, 0.01)))}`
      : `${Number(across.toPrecision(5))} ${x.label}`,
  };
  if (y.kind === 'names') return places[x.kind];
  return `${places[x.kind]}: ${shortNumber(up)}${y.label === 'dB' ? ' dB' : ''}`;
}

/** Drag across it to zoom, and double-click to see all again. The zoom lasts while the figure changes. */
export function Plot({ figure, zoom }: { figure: Figure; zoom: { current: Axis['range'] | undefined } }): JSX.Element {
  const [holder, readout] = [useRef<HTMLDivElement>(null), useRef<HTMLSpanElement>(null)];
  const plot = useRef<uPlot>(undefined);
  const latest = useRef(figure);
  const size = useSize(holder);
  const { x, y, xs, lines = [] } = (latest.current = figure);
  const shape = JSON.stringify([
    COLOURS.text,
    x.kind,
    x.names,
    y.names,
    lines.map(({ colour, faint }) => [colour, faint]),
  ]);

  const refresh = (): void => {
    const shown = latest.current;
    const [min, max] = zoom.current ?? shown.x.range;
    plot.current?.batch(() => {
      const series = shown.lines?.length
        ? [shown.xs, ...shown.lines.map(({ ys }) => ys)]
        : [shown.x.range, [null, null]];
      plot.current?.setData(series as uPlot.AlignedData, false);
      plot.current?.setScale('x', { min, max });
      plot.current?.setScale('y', { min: shown.y.range[0], max: shown.y.range[1] });
    });
  };

  useLayoutEffect(() => {
    if (!holder.current || size.width === 0) return undefined;
    const zoomTo = (range: typeof zoom.current): void => ((zoom.current = range), refresh());
    const options: uPlot.Options = {
      width: Math.floor(size.width),
      height: Math.floor(size.height),
      padding: [8, 10, 0, 0],
      legend: { show: false },
      cursor: {
        points: { show: false },
        drag: { setScale: false },
        bind: { dblclick: () => () => (zoomTo(undefined), null) },
      },
      scales: {
        x: {
          time: false,
          auto: false,
          ...(x.kind === 'hz' && { distr: LOGARITHMIC }),
          range: (_, min, max) => [min, max],
        },
        y: { auto: false, range: () => [...latest.current.y.range] },
      },
      axes: [axisOptions(x, true), axisOptions(y, false)],
      series: [
        {},
        ...(lines.length > 0 ? lines : [undefined]).map((line): uPlot.Series => ({
          stroke: line?.colour,
          width: 1.1,
          alpha: line?.faint ? 0.45 : 1,
          points: { show: false },
        })),
      ],
      hooks: {
        draw: [(drawn) => drawMarks(drawn, latest.current)],
        setCursor: [
          (moved) => void (readout.current && (readout.current.textContent = readoutAt(moved, latest.current))),
        ],
        setSelect: [
          (selected) => {
            const { left, width } = selected.select;
            if (width > 4) zoomTo([selected.posToVal(left, 'x'), selected.posToVal(left + width, 'x')]);
            selected.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          },
        ],
      },
    };
    plot.current = new uPlot(options, undefined, holder.current);
    refresh();
    return () => plot.current?.destroy();
  }, [shape, size]);
  useLayoutEffect(() => {
    // A waveform's axis moves with the playhead.
    if (zoom.current && (zoom.current[1] < x.range[0] || zoom.current[0] > x.range[1])) zoom.current = undefined;
    refresh();
  }, [figure, xs]);

  const labels = new Map(lines.flatMap(({ label, colour }) => (label === undefined ? [] : [[label, colour]])));
  return (
    <figure class="plot">
      <div class="plot-area" ref={holder} />
      <span class="plot-readout" ref={readout} />
      <figcaption>
        <span class="plot-caption">{figure.caption}</span>
        {[...labels].map(([label, color]) => (
          <span key={label} style={{ color }}>
            {label}
          </span>
        ))}
        <span class="plot-axes">{[y.label, x.label].filter(Boolean).join(' by ')}</span>
      </figcaption>
    </figure>
  );
}
