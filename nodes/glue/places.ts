// Where the numbers of a frame lie: at which frequency, lag or row. So frames of different types can be paired.
import type { Patterns } from '../../dsp/pattern-table.ts';
import type { Candidate, SpectralPeak } from '../../dsp/peaks.ts';
import { hzToMidi, MIDI_NOTES, midiToHz } from '../../music/pitch-scale.ts';
import type { LagPeak, Semitones } from '../ports.ts';
import { shapeOf, type Numeric, type NumericFormat } from './numbers.ts';

type Item = Candidate | SpectralPeak | LagPeak;

/** The frequency of the number that `mapNumbers` gives at `at`. `undefined` for a type that has none. */
export function frequencyReader(format: NumericFormat): ((data: Numeric, at: number) => number) | undefined {
  switch (format.type) {
    case 'spectrum':
      return (_, bin) => (bin * format.sampleRate) / format.fftSize;
    case 'lag':
      return (_, lag) => format.sampleRate / lag;
    case 'lag-peaks':
      return (data, at) => format.sampleRate / (data as LagPeak[])[at].lag;
    case 'semitones':
      return (data, midi) => (data as Semitones).hz[midi] || midiToHz(midi);
    case 'vector': {
      const { firstMidi, columns } = format;
      return firstMidi === null ? undefined : (_, at) => midiToHz(firstMidi + Math.floor(at / columns.length));
    }
    case 'patterns':
      return (data, at) => (data as Patterns).hz[Math.floor(at / format.columns.length)];
    case 'frames':
    case 'value':
      return undefined;
    default:
      return (data, at) => (data as Candidate[])[at].hz;
  }
}

export function sizeOfItem(item: Item): number {
  return 'salience' in item ? item.salience : 'height' in item ? item.height : item.amplitude;
}

/** Gives the number of one frame that belongs to a place in another. */
export type Partner = (at: number, channel: number) => number;

function byFrequency(format: NumericFormat, data: Numeric): (hz: number) => number {
  if (format.type === 'spectrum') {
    return (hz) => (data as Float32Array)[Math.round((hz * format.fftSize) / format.sampleRate)] ?? 0;
  }
  if (format.type === 'lag') {
    return (hz) =>
      (data as Float32Array[]).reduce((sum, lags) => sum + (lags[Math.round(format.sampleRate / hz)] ?? 0), 0);
  }
  if (format.type === 'semitones') return (hz) => (data as Semitones).salience[Math.round(hzToMidi(hz))] ?? 0;
  const exact = new Map<number, number>();
  const strongest = new Float64Array(MIDI_NOTES);
  for (const item of data as Item[]) {
    const hz = 'hz' in item ? item.hz : format.sampleRate / item.lag;
    const midi = Math.round(hzToMidi(hz));
    exact.set(hz, sizeOfItem(item));
    if (sizeOfItem(item) > strongest[midi]) strongest[midi] = sizeOfItem(item);
  }
  return (hz) => exact.get(hz) ?? strongest[Math.round(hzToMidi(hz))] ?? 0;
}

/** How frames of `b` are read beside frames of `a`. `undefined` if the two have no places in common. */
export function pairingOf(a: NumericFormat, b: NumericFormat): ((a: Numeric, b: Numeric) => Partner) | undefined {
  if (b.type === 'value') return (_, number) => () => number as number;
  if (b.type === 'patterns') {
    const ratio = a.type === 'patterns' ? a.columns.length / b.columns.length : 0;
    if (ratio !== 1 && (ratio === 0 || b.columns.length > 1)) return undefined;
    return (_, table) => (at) => (table as Patterns).values[Math.floor(at / ratio)] ?? 0;
  }
  if (shapeOf(a) === shapeOf(b)) {
    if (b.type === 'lag') return (_, channels) => (at, channel) => (channels as Float32Array[])[channel][at];
    if (b.type === 'semitones') return (_, rated) => (at) => (rated as Semitones).salience[at];
    if (['spectrum', 'frames', 'vector'].includes(b.type)) return (_, grid) => (at) => (grid as Float32Array)[at] ?? 0;
  }
  if (a.type === 'vector' && b.type === 'vector' && b.rows === a.rows && b.columns.length === 1) {
    return (_, column) => (at) => (column as Float32Array)[Math.floor(at / a.columns.length)] ?? 0;
  }
  const hzAt = frequencyReader(a);
  if (!hzAt || b.type === 'vector' || b.type === 'frames') return undefined;
  return (first, second) => {
    const read = byFrequency(b, second);
    return (at) => read(hzAt(first, at));
  };
}
