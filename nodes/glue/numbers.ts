// Reaches the numbers in a frame of any type: samples, magnitudes, lag values, amplitudes or saliences.
import type { Candidate, SpectralPeak } from '../../dsp/peaks.ts';
import type { Semitones } from '../ports.ts';

export type Numeric =
  number | Float32Array | Semitones | readonly Float32Array[] | readonly Candidate[] | readonly SpectralPeak[];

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
  return data.map((item, at) => {
    if (item instanceof Float32Array) return mapArray(item, change, at);
    if ('salience' in item) return { ...item, salience: change(item.salience, at, 0) };
    return { ...item, amplitude: change(item.amplitude, at, 0) };
  });
}

/** A copy of a frame with each of its numbers changed. Frequencies stay as they are. */
export function mapNumbers<Data extends Numeric>(data: Data, change: Change): Data {
  return mapAny(data, change) as Data;
}
