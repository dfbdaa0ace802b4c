// The ruler, the waveform, and the heat map of a wire.
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Size } from '../canvas/geometry.ts';
import { clockTime } from '../plots/numbers.ts';
import { update, useStore } from '../state/store.ts';
import { COLOURS, FONT } from '../theme.ts';
import { Button } from '../widgets/button.tsx';
import { Drawing } from '../widgets/drawing.tsx';
import { useSize } from '../widgets/hooks.ts';
import { request } from '../worker/client.ts';
import { drawHeatMap } from './heat-image.ts';
import { xOf } from './roll.ts';
import { useViewData } from './view-data.ts';

const TICK_SECONDS = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800];
const TICK_PIXELS = 70;

export function Ruler(): JSX.Element {
  const { view } = useStore(({ view }) => ({ view }));
  const draw = (context: CanvasRenderingContext2D, { width, height }: Size): void => {
    const step = TICK_SECONDS.find((seconds) => (seconds * width) / (view.to - view.from) >= TICK_PIXELS) ?? 3600;
    const decimals = Math.max(0, -Math.floor(Math.log10(step)));
    Object.assign(context, { font: `10px ${FONT}`, textBaseline: 'middle' });
    for (let tick = Math.floor(view.from / step); tick * step <= view.to; tick++) {
      const x = Math.round(xOf(tick * step, { ...view, width }));
      context.fillStyle = COLOURS.strongLine;
      context.fillRect(x, 3, 1, height);
      context.fillStyle = COLOURS.muted;
      const label = clockTime(tick * step, decimals);
      if (x + 4 + context.measureText(label).width <= width) context.fillText(label, x + 4, height / 2 + 1);
    }
  };
  return (
    <div class="lane ruler">
      <div class="gutter" />
      <div class="track" title="Drag to loop a region">
        <Drawing label="Time" draw={draw} inputs={[view]} />
      </div>
    </div>
  );
}

export function WaveLane(): JSX.Element {
  const { view, peak } = useStore(({ view, recording }) => ({ view, peak: recording?.peak || 1 }));
  const area = useRef<HTMLDivElement>(null);
  const outline = useViewData(useSize(area).width, (span) => request('outline', span), []);
  const draw = (context: CanvasRenderingContext2D, { width, height }: Size): void => {
    if (!outline) return;
    const { extremes } = outline;
    const left = xOf(outline.from, { ...view, width });
    const step = (2 * (xOf(outline.to, { ...view, width }) - left)) / extremes.length;
    const yOf = (sample: number): number => height / 2 - ((height / 2 - 2) * sample) / peak;
    context.beginPath();
    for (let at = 1; at < extremes.length; at += 2) context.lineTo(left + (at / 2) * step, yOf(extremes[at]) - 0.4);
    for (let at = extremes.length - 2; at >= 0; at -= 2)
      context.lineTo(left + ((at + 1) / 2) * step, yOf(extremes[at]) + 0.4);
    context.fillStyle = COLOURS.wave;
    context.fill();
  };
  return (
    <div class="lane wave">
      <div class="gutter" />
      <div class="track" ref={area}>
        <Drawing label="Waveform" draw={draw} inputs={[view, outline, peak]} />
      </div>
    </div>
  );
}

export function HeatLane({ address, column }: { address: string; column: number }): JSX.Element {
  const { view, tap, iterations, truth } = useStore(({ view, place, iterations, truth }) => ({
    view,
    tap: place.plan.taps.get(address),
    iterations,
    truth,
  }));
  const area = useRef<HTMLDivElement>(null);
  const { width } = useSize(area);
  const isFramed = tap?.format.timing === 'frames';
  const map = useViewData(isFramed && width, (span) => request('heatMap', { ...span, address, iterations, column }), [
    tap?.key,
    iterations,
    column,
    truth,
  ]);
  const drawAxis = (context: CanvasRenderingContext2D, { width: right, height }: Size): void => {
    Object.assign(context, {
      font: `10px ${FONT}`,
      textAlign: 'right',
      textBaseline: 'middle',
      fillStyle: COLOURS.muted,
    });
    let below = height + 8;
    for (const { at, label } of map?.ticks ?? []) {
      const y = height * (1 - at);
      if (y < 4 || below - y < 12) continue;
      context.fillText(label, right - 4, (below = y), right - 6);
    }
  };
  const iteration = tap?.loopDepth ? `, iteration ${(iterations[0] ?? 0) + 1}` : '';
  const state = !isFramed ? 'has no frames to draw' : map ? map.range : 'working…';
  return (
    <div class="lane heat">
      <div class="gutter">
        <Drawing label="Axis" draw={drawAxis} inputs={[map]} />
      </div>
      <div class="track" ref={area}>
        <Drawing
          label={`${address} over time`}
          draw={(context, size) => map && drawHeatMap(context, { ...view, ...size }, map, 'heat')}
          inputs={[view, map]}
        />
        <span class="lane-label">{`${address}${iteration} · ${state}`}</span>
        <Button
          class="lane-close"
          icon="close"
          title="Close the heat map"
          onClick={() => update({ heat: undefined })}
        />
      </div>
    </div>
  );
}
