import type { PitchUnit } from './options.ts';

/** Where a header puts things. A table of frames has no `end`, and its pitches run from `pitch` to the row's end. */
export interface Columns {
  readonly start: TimeColumn;
  /** The start is called an onset, not just a time. */
  readonly startsNotes?: boolean;
  readonly end?: TimeColumn & { readonly isDuration: boolean };
  readonly pitch: { readonly index: number; readonly unit?: PitchUnit };
  /** In a table of frames, the columns that hold something else, such as a confidence. */
  readonly others: readonly number[];
}

export interface TimeColumn {
  readonly index: number;
  readonly perSecond: number;
}

const MUSICNET_SAMPLE_RATE = 44_100;

/** `OnsetTime`, `onset_s` and `Onset (s)` all give the word `onset`. */
function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z0-9]+/);
}

/** Reads the names of a header row or of a record's fields. `undefined` if they name no time and pitch. */
export function findColumns(names: readonly string[]): Columns | undefined {
  const words = names.map(wordsOf);
  const has = (index: number, pattern: RegExp): boolean => words[index].some((word) => pattern.test(word));
  const taken = new Set<number>();
  const take = (...patterns: RegExp[]): number | undefined => {
    for (const pattern of patterns) {
      const index = words.findIndex((_, at) => !taken.has(at) && has(at, pattern) && !has(at, /^(beat|tick|bend)s?$/));
      if (index < 0) continue;
      taken.add(index);
      return index;
    }
    return undefined;
  };
  const offset = take(/^(offset|end|stop)(time)?s?$/, /^off$/);
  const duration = take(/^(duration|dur|length|len)s?$/);
  const start = take(/^(onset|start|begin)(time)?s?$/, /^(time|times|timestamp|seconds|on|t)$/);
  const pitchWords = [
    /^(hz|freq|frequency|frequencies|f0s?)\d*$/,
    /^midi/,
    /^pitch(es)?\d*$/,
    /^(note|key|name|value)$/,
  ];
  const pitch = take(...pitchWords);
  if (start === undefined || pitch === undefined) return undefined;
  // A title may give a piece's time and key.
  if ((offset ?? duration) === undefined && has(pitch, /^(key|name)$/)) return undefined;

  const isMusicNet = names.includes('start_beat') && names.includes('note_value');
  const time = (index: number): TimeColumn => ({
    index,
    perSecond: isMusicNet ? MUSICNET_SAMPLE_RATE : has(index, /^(ms|msec|millis|milliseconds)$/) ? 1000 : 1,
  });
  const end = offset ?? duration;
  const isMidi = has(pitch, /^(midi.*|note|key)$/);
  const isPitch = (index: number): boolean => pitchWords.some((pattern) => has(index, pattern));
  return {
    start: time(start),
    startsNotes: has(start, /^onset/),
    end: end === undefined ? undefined : { ...time(end), isDuration: offset === undefined },
    pitch: { index: pitch, unit: has(pitch, /^(hz|freq.*)$/) ? 'hz' : isMidi ? 'midi' : undefined },
    others: [...names.keys()].filter((index) => /[a-z]{2}/i.test(names[index]) && !isPitch(index)),
  };
}
