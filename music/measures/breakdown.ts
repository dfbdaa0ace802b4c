import type { FrameMatch } from './frames.ts';
import { METHOD } from './method.ts';

export const ERROR_KINDS = ['octave', 'harmonic', 'semitone', 'other'] as const;
export type ErrorKind = (typeof ERROR_KINDS)[number];

/** Counts over the frames in which the truth has `voices` pitches. */
export interface PolyphonyCounts {
  readonly voices: number;
  readonly frames: number;
  readonly hits: number;
  readonly falseAlarms: number;
  readonly misses: number;
}

/** Counts of frame pitches, so that breakdowns can be added up. */
export interface Breakdown {
  readonly polyphony: readonly PolyphonyCounts[];
  /** By their relation to the true pitches of their frame. */
  readonly falseAlarms: Readonly<Record<ErrorKind, number>>;
  /** By their relation to the pitches that were reported in their frame. */
  readonly misses: Readonly<Record<ErrorKind, number>>;
}

/** Semitones to the partials up to the eighth that are not octaves. Higher ones lie so close that chance would hit them. */
const HARMONIC_INTERVALS = [3, 5, 6, 7].map((partial) => 12 * Math.log2(partial));

const near = (interval: number, target: number): boolean => Math.abs(interval - target) <= METHOD.pitchCents / 100;

/** The first kind that relates a pitch to any of the others, upwards or downwards. All are MIDI numbers. */
export function kindOfError(pitch: number, others: readonly number[]): ErrorKind {
  let kind: ErrorKind = 'other';
  for (const other of others) {
    const interval = Math.abs(pitch - other);
    if (near(interval, 12 * Math.max(1, Math.round(interval / 12)))) return 'octave';
    for (const harmonic of HARMONIC_INTERVALS) if (near(interval, harmonic)) kind = 'harmonic';
    if (kind === 'other' && near(interval, 1)) kind = 'semitone';
  }
  return kind;
}

const noErrors = (): Record<ErrorKind, number> => ({ octave: 0, harmonic: 0, semitone: 0, other: 0 });

function addByVoices(rows: readonly PolyphonyCounts[]): PolyphonyCounts[] {
  const sums = new Map<number, Record<keyof PolyphonyCounts, number>>();
  for (const row of rows) {
    const sum = sums.get(row.voices);
    if (!sum) sums.set(row.voices, { ...row });
    else for (const count of ['frames', 'hits', 'falseAlarms', 'misses'] as const) sum[count] += row[count];
  }
  return [...sums.values()].sort((a, b) => a.voices - b.voices);
}

export function breakDown(matches: readonly FrameMatch[]): Breakdown {
  const kinds = { falseAlarms: noErrors(), misses: noErrors() };
  const rows = matches.map(({ hits, misses, falseAlarms }) => {
    const [truth, found] = [hits.concat(misses), hits.concat(falseAlarms)];
    for (const pitch of falseAlarms) kinds.falseAlarms[kindOfError(pitch, truth)]++;
    for (const pitch of misses) kinds.misses[kindOfError(pitch, found)]++;
    return {
      voices: truth.length,
      frames: 1,
      hits: hits.length,
      falseAlarms: falseAlarms.length,
      misses: misses.length,
    };
  });
  return { polyphony: addByVoices(rows), ...kinds };
}

export function addBreakdowns(all: readonly Breakdown[]): Breakdown {
  const kinds = { falseAlarms: noErrors(), misses: noErrors() };
  for (const { falseAlarms, misses } of all) {
    for (const kind of ERROR_KINDS) {
      kinds.falseAlarms[kind] += falseAlarms[kind];
      kinds.misses[kind] += misses[kind];
    }
  }
  return { polyphony: addByVoices(all.flatMap(({ polyphony }) => polyphony)), ...kinds };
}
