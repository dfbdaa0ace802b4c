// JAMS files (Humphrey and others 2014), and lists of notes such as our own JSON output.
import { parseJsonSource } from '../../graph-runtime/document/json-source.ts';
import { InputError, quote } from '../../graph-runtime/errors.ts';
import type { AnnotatedNote } from '../../music/measures/annotation.ts';
import { midiToHz, parseNoteName } from '../../music/pitch-scale.ts';
import { chooseVersion, type Contribution } from './annotators.ts';
import { findColumns } from './columns.ts';
import type { PitchUnit, ReadingOptions } from './options.ts';
import { findPitchUnit } from './pitch-unit.ts';

type Fields = Readonly<Record<string, unknown>>;

const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // This parser is slower, but allows comments and says where a mistake is.
    return parseJsonSource(text).value;
  }
}

/** The fields are named as a table's columns would be. */
function readRecords(records: readonly unknown[], unitOf: (values: number[]) => PitchUnit): AnnotatedNote[] {
  if (records.length === 0) return [];
  const names = isRecord(records[0]) ? Object.keys(records[0]) : [];
  const { start, end, pitch } = findColumns(names) ?? {};
  if (!start || !end || !pitch) {
    throw new InputError(`a note needs "onset", "offset" and "hz" or "midi", but the first is ${quote(records[0])}.`);
  }
  const fieldOf = (at: number, index: number): unknown => {
    const value = isRecord(records[at]) ? records[at][names[index]] : undefined;
    return typeof value === 'string' && /^\d+(\.\d+)?$/.test(value) ? Number(value) : value;
  };
  const numberOf = (at: number, index: number): number => {
    const value = fieldOf(at, index);
    if (typeof value === 'number') return value;
    throw new InputError(`"${names[index]}" of note ${at + 1} should be a number, but is ${quote(value)}.`);
  };
  const pitches = records.map((_, at) => fieldOf(at, pitch.index));
  const unit = pitch.unit ?? unitOf(pitches.filter((value) => typeof value === 'number'));
  return pitches.map((value, at) => {
    const onset = numberOf(at, start.index) / start.perSecond;
    const offset = numberOf(at, end.index) / end.perSecond + (end.isDuration ? onset : 0);
    const named = typeof value === 'string' ? parseNoteName(value) : undefined;
    const number = named ?? numberOf(at, pitch.index);
    return { onset, offset, hz: named !== undefined || unit === 'midi' ? midiToHz(number) : number };
  });
}

/** JAMS keeps observations as a list of records or as one list for each field. */
function observationsOf(data: unknown): readonly unknown[] {
  if (Array.isArray(data)) return data;
  if (!isRecord(data) || !Array.isArray(data.time)) throw new InputError('a JAMS annotation of notes has no "data".');
  const item = (list: unknown, index: number): unknown => (Array.isArray(list) ? list[index] : undefined);
  return data.time.map((time: unknown, at) => ({
    time,
    duration: item(data.duration, at),
    value: item(data.value, at),
  }));
}

function originOf({ annotation_metadata: metadata }: Fields): Omit<Contribution, 'notes'> {
  const { annotator, data_source: source } = isRecord(metadata) ? metadata : ({} as Fields);
  const facts = isRecord(annotator) ? annotator : { name: annotator };
  const given = Object.entries(facts).filter(([, value]) => value !== undefined && value !== null && value !== '');
  const textOf = (value: unknown): string | undefined =>
    (typeof value === 'string' && value !== '') || typeof value === 'number' ? String(value) : undefined;
  return {
    author: JSON.stringify(given.sort(([a], [b]) => (a < b ? -1 : 1))),
    name: [facts.name, facts.id, ...Object.values(facts)].map(textOf).find((text) => text !== undefined),
    string: /^\d$/.exec(textOf(source) ?? '')?.[0],
  };
}

function readJams(annotations: readonly unknown[], options: ReadingOptions): AnnotatedNote[] {
  const all = annotations.filter(isRecord);
  const inMidi = new Set(all.filter(({ namespace }) => namespace === 'note_midi').map((one) => originOf(one).author));
  const contributions = all.flatMap((annotation): Contribution[] => {
    const { namespace, data } = annotation;
    const origin = originOf(annotation);
    // Notes that someone gives in both units count once.
    if (namespace !== 'note_midi' && (namespace !== 'note_hz' || inMidi.has(origin.author))) return [];
    return [{ ...origin, notes: readRecords(observationsOf(data), () => (namespace === 'note_hz' ? 'hz' : 'midi')) }];
  });
  if (contributions.length > 0) return chooseVersion(contributions, options);
  const found = [...new Set(all.map(({ namespace }) => quote(namespace)))].join(', ') || 'no annotation';
  throw new InputError(`expected a "note_midi" or "note_hz" annotation, but the JAMS file has ${found}.`);
}

export function readJson(text: string, options: ReadingOptions): AnnotatedNote[] {
  const document = parseJson(text);
  if (isRecord(document) && Array.isArray(document.annotations)) return readJams(document.annotations, options);
  const records = isRecord(document) ? document.notes : document;
  if (!Array.isArray(records)) throw new InputError('expected JAMS, or JSON with a list of "notes".');
  return readRecords(records, (values) => findPitchUnit(values, false, options.pitchUnit));
}
