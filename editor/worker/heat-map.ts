import { createFft } from '../../dsp/fft.ts';
import { createWindow } from '../../dsp/windows.ts';
import { timeOf } from '../../graph-runtime/declare/port.ts';
import type { Plan, Tap } from '../../graph-runtime/plan/plan.ts';
import type { Watcher } from '../../graph-runtime/run/execute.ts';
import { atIteration, shortNumber } from '../plots/numbers.ts';
import { heatRowsOf, spectrumRows, type HeatRows } from './heat-rows.ts';
import type { HeatMap, Pace, Span } from './protocol.ts';
import type { Runner } from './runner.ts';
import type { Samples } from './samples.ts';

const DECIBEL_RANGE = 60;
/** The level of a value that is 2% of the highest. */
const FAINT = 36;
/** The spectrogram covers every MIDI note, so that it lies under the piano roll at any zoom. */
const ROWS_PER_NOTE = 3;
const SPECTROGRAM_WINDOW_SECONDS = 0.09;
const HIGHEST_HZ = 13000;

export interface HeatRequest extends Span {
  readonly columns: number;
}

function finish(values: Float32Array, shape: HeatRows, request: HeatRequest): HeatMap {
  const top = values.reduce((highest, value) => (value > highest && value < Infinity ? value : highest), 0);
  const levelOf = (share: number): number =>
    shape.decibels ? 1 + (20 * Math.log10(share)) / DECIBEL_RANGE : Math.sqrt(share);
  const levels = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) {
    if (values[at] > 0) levels[at] = Math.max(0, 255 * levelOf(values[at] / top));
  }
  const topDecibels = Math.round(20 * Math.log10(top || 1));
  const range = shape.decibels ? `${topDecibels - DECIBEL_RANGE} to ${topDecibels} dB` : `0 to ${shortNumber(top)}`;
  const { from, to, columns } = request;
  const map = { from, to, columns, rows: shape.rows, levels, ticks: shape.ticks, range };
  return shape.trims ? trimmed(map) : map;
}

/** Keeps the whole octaves in which something shows. */
function trimmed(map: HeatMap): HeatMap {
  let [lowest, highest] = [map.rows, -1];
  for (let at = 0; at < map.levels.length; at++) {
    if (map.levels[at] > FAINT) [lowest, highest] = [Math.min(lowest, at % map.rows), Math.max(highest, at % map.rows)];
  }
  if (highest < 0) return map;
  const first = 12 * Math.floor(lowest / 12);
  const rows = Math.min(map.rows, 12 * Math.floor(highest / 12) + 12) - first;
  const levels = new Uint8Array(map.columns * rows).map(
    (_, at) => map.levels[Math.floor(at / rows) * map.rows + first + (at % rows)],
  );
  return {
    ...map,
    rows,
    levels,
    ticks: map.ticks.map(({ at, label }) => ({ at: (at * map.rows - first) / rows, label })),
  };
}

function raiser(values: Float32Array, column: number, rows: number): (row: number, value: number) => void {
  return (row, value) => {
    if (row >= 0 && row < rows && value > values[column * rows + row]) values[column * rows + row] = value;
  };
}

/** A wire over time. Where several frames share a column, it shows their highest values. */
export async function heatMapOf(
  runner: Runner,
  plan: Plan,
  tap: Tap,
  request: HeatRequest & { readonly iterations: readonly number[]; readonly column: number },
  pace: Pace,
): Promise<HeatMap> {
  const hop = timeOf(1, tap.format);
  const [first, last] = [Math.floor(request.from / hop), Math.ceil(request.to / hop)];
  const frames = last - first + 1;
  const columns = Math.min(frames, request.columns);
  const shape = heatRowsOf(tap.format, request.column);
  const values = new Float32Array(columns * shape.rows);
  const next: Watcher['next'] = ({ index, data }) => {
    const frame = atIteration(data, tap.loopDepth, request.iterations);
    if (index < first || index > last || frame === undefined) return;
    shape.add(frame, raiser(values, Math.floor(((index - first) * columns) / frames), shape.rows));
  };
  await runner.region(plan, [{ tap, next }], request, pace);
  return finish(values, shape, { from: (first - 0.5) * hop, to: (last + 0.5) * hop, columns });
}

/** The recording's own spectrogram, whatever the patch does. Its rows span MIDI notes −0.5 to 127.5. */
export async function spectrogramOf(samples: Samples, request: HeatRequest, pace: Pace): Promise<HeatMap> {
  const { from, to, columns } = request;
  const length = 2 ** Math.round(Math.log2(SPECTROGRAM_WINDOW_SECONDS * samples.sampleRate));
  const size = 2 * length;
  const window = createWindow('hann', length, 1);
  const shape = spectrumRows(samples.sampleRate / size, -0.5, 128 * ROWS_PER_NOTE, ROWS_PER_NOTE);
  const values = new Float32Array(columns * shape.rows);
  const block = new Float32Array(length);
  const magnitudes = new Float32Array(Math.min(length, Math.ceil((HIGHEST_HZ * size) / samples.sampleRate)));
  for (let column = 0; column < columns; column++) {
    const centre = (from + ((column + 0.5) * (to - from)) / columns) * samples.sampleRate;
    samples.read(Math.round(centre - length / 2), block);
    const fft = createFft(size);
    const { signal, spectrum } = fft;
    signal.fill(0, length);
    for (let at = 0; at < length; at++) signal[at] = block[at] * window[at];
    fft.forward();
    for (let bin = 0; bin < magnitudes.length; bin++) {
      magnitudes[bin] = Math.sqrt(spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
    }
    shape.add(magnitudes, raiser(values, column, shape.rows));
    await pace.pause();
  }
  return finish(values, shape, request);
}
