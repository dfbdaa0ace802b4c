// The text formats, line by line. Times have a fixed count of decimals, so they are as exact after hours as at the start.
import type { Note, PitchFrame } from '../../music/notes.ts';
import { noteName } from '../../music/pitch-scale.ts';
import { csvLine } from './csv.ts';

const TIME_DECIMALS = 6;
const HZ_DECIMALS = 3;

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

const COLUMNS: Readonly<Record<string, (note: Note) => number | string>> = {
  onset_seconds: (note) => rounded(note.onset, TIME_DECIMALS),
  offset_seconds: (note) => rounded(note.offset, TIME_DECIMALS),
  midi: (note) => note.midi,
  name: (note) => noteName(note.midi),
  hz: (note) => rounded(note.hz, HZ_DECIMALS),
  velocity: (note) => Math.round(note.velocity),
  confidence: (note) => rounded(note.confidence, 3),
};

export function pitchLine({ time, pitches }: PitchFrame): string {
  let line = time.toFixed(TIME_DECIMALS);
  for (const { hz } of pitches) line += `\t${hz.toFixed(HZ_DECIMALS)}`;
  return `${line}\n`;
}

export function* mirexNotes(notes: Iterable<Note>): Generator<string> {
  for (const { onset, offset, hz } of notes) {
    yield `${onset.toFixed(TIME_DECIMALS)}\t${offset.toFixed(TIME_DECIMALS)}\t${hz.toFixed(HZ_DECIMALS)}\n`;
  }
}

export function* csvNotes(notes: Iterable<Note>): Generator<string> {
  yield csvLine(Object.keys(COLUMNS));
  for (const note of notes) yield csvLine(Object.values(COLUMNS).map((column) => column(note)));
}

export function* jsonNotes(notes: Iterable<Note>): Generator<string> {
  yield '{\n  "notes": [';
  let separator = '';
  for (const note of notes) {
    const fields = Object.entries(COLUMNS).map(([name, column]) => `"${name}": ${JSON.stringify(column(note))}`);
    yield `${separator}\n    { ${fields.join(', ')} }`;
    separator = ',';
  }
  yield separator ? '\n  ]\n}\n' : ']\n}\n';
}

const TABLE_HEADINGS = ['Onset (s)', 'Offset (s)', 'Note', 'MIDI', '      Hz', 'Velocity', 'Confidence'];

/** For people to read. */
export function* noteTable(notes: Iterable<Note>): Generator<string> {
  const row = (cells: readonly string[]): string =>
    `${cells.map((cell, column) => cell.padStart(TABLE_HEADINGS[column].length)).join('  ')}\n`;
  yield row(TABLE_HEADINGS);
  for (const { onset, offset, midi, hz, velocity, confidence } of notes) {
    const pitch = [noteName(midi).padEnd(4), String(midi), hz.toFixed(2)];
    yield row([onset.toFixed(3), offset.toFixed(3), ...pitch, velocity.toFixed(0), confidence.toFixed(2)]);
  }
}
