// Reaches the numbers in a frame of any type: samples, magnitudes, lag values, amplitudes or saliences.
import type { Patterns } from '../../dsp/pattern-table.ts';
import type { Candidate, SpectralPeak } from '../../dsp/peaks.ts';
import type { FormatOf } from '../../graph-runtime/declare/index.ts';
import {
  candidates,
  frames,
  lag,
  lagPeaks,
  patterns,
  peaks,
  pitches,
  semitones,
  spectrum,
  value,
  vector,
} from '../ports.ts';
import type { LagPeak, Semitones } from '../ports.ts';

export const numericTypes = [
  spectrum,
  lag,
  frames,
  semitones,
  vector,
  value,
  peaks,
  lagPeaks,
  candidates,
  pitches,
  patterns,
];

export type NumericFormat = FormatOf<(typeof numericTypes)[number]>;

export type Numeric =
  | number
  | Float32Array
  | Semitones
  | Patterns
  | readonly Float32Array[]
  | readonly Candidate[]
  | readonly SpectralPeak[]
  | readonly LagPeak[];

/** `at` is a number's place in its array or list, or its MIDI note. */
export type Change = (number: number, at: number, channel: number) => number;

function mapArray(values: Float32Array, change: Change, channel: number): Float32Array {
  const changed = new Float32Array(values.length);
  for (let at = 0; at < values.length; at++) changed[at] = change(values[at], at, channel);
  return changed;
}

function mapAny(data: Numeric, change: Change): unknown {
  if (typeof data === 'number') return change(data, 0, 0);
  if (data instanceof Float32Array) return mapArray(data, change, 0);
  if ('salience' in data) return { salience: mapArray(data.salience, change, 0), hz: data.hz };
  if ('hz' in data) return { ...data, values: mapArray(data.values, change, 0) };
  return data.map((item, at) => {
    if (item instanceof Float32Array) return mapArray(item, change, at);
    if ('salience' in item) return { ...item, salience: change(item.salience, at, 0) };
    if ('height' in item) return { ...item, height: change(item.height, at, item.channel) };
    return { ...item, amplitude: change(item.amplitude, at, 0) };
  });
}

/** A copy of a frame with each of its numbers changed. Frequencies stay as they are. */
export function mapNumbers<Data extends Numeric>(data: Data, change: Change): Data {
  return mapAny(data, change) as Data;
}

/** What two frames must agree in for their numbers to pair off. */
export function shapeOf(format: NumericFormat): string {
  switch (format.type) {
    case 'spectrum':
      return `a spectrum of ${format.bins} bins, ${format.sampleRate / format.fftSize} Hz apart`;
    case 'lag':
      return `a lag function of ${format.bands.length} × ${format.lags} lags at ${format.sampleRate} Hz`;
    case 'frames':
      return `frames of ${format.frameSize} samples at ${format.sampleRate} Hz`;
    case 'vector':
      return `a vector of ${format.rows} × ${format.columns.length} numbers`;
    case 'patterns':
      return `patterns of ${format.columns.length} numbers`;
    default:
      return `of type ${format.type}`;
  }
}
