// The last seconds of live input, as an immutable value.
import type { LiveEvent } from '../../library/live/index.ts';
import type { Span } from '../worker/protocol.ts';

export const SHOWN_SECONDS = 10;
/** dB for each second. */
const METER_FALL = 30;
export const SILENCE_DB = -120;

export interface HeardNote {
  readonly midi: number;
  readonly hz: number;
  readonly velocity: number;
  readonly onset: number;
  /** `Infinity` while it sounds. */
  readonly offset: number;
}

export interface History {
  readonly time: number;
  readonly notes: readonly HeardNote[];
  readonly peaks: readonly (Span & { readonly peak: number })[];
  /** The peak level in dB, falling slowly. */
  readonly level: number;
  readonly dropped: readonly Span[];
}

export const EMPTY_HISTORY: History = { time: 0, notes: [], peaks: [], level: SILENCE_DB, dropped: [] };

export const isSounding = ({ offset }: HeardNote): boolean => offset === Infinity;

export function withEvent(history: History, { type, midi, hz, velocity, time }: LiveEvent): History {
  const { notes } = history;
  if (type === 'noteOn') {
    return {
      ...history,
      notes: [...notes, { midi, hz, velocity, onset: time, offset: Infinity }],
    };
  }
  return {
    ...history,
    notes: notes.map((note) => (note.midi === midi && isSounding(note) ? { ...note, offset: time } : note)),
  };
}

export function withInput(history: History, time: number, samples: Float32Array): History {
  const oldest = time - SHOWN_SECONDS;
  const peak = samples.reduce((highest, sample) => Math.max(highest, Math.abs(sample) || 0), 0);
  return {
    time,
    notes: history.notes.filter(({ offset }) => offset > oldest),
    peaks: [...history.peaks.filter(({ to }) => to > oldest), { from: history.time, to: time, peak }],
    level: Math.max(20 * Math.log10(peak), history.level - METER_FALL * (time - history.time), SILENCE_DB),
    dropped: history.dropped.filter(({ to }) => to > oldest),
  };
}

export function withAllEnded(history: History): History {
  const notes = history.notes.map((note) => (isSounding(note) ? { ...note, offset: history.time } : note));
  return { ...history, notes, level: SILENCE_DB };
}
