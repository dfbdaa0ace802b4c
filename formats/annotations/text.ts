// Tables of frames or notes: the MIREX formats, MAPS, .lab, CSV and their like.
import { InputError } from '../../graph-runtime/errors.ts';
import type { AnnotatedFrame, AnnotatedNote, Annotation } from '../../music/measures/annotation.ts';
import { midiToHz, MIDI_NOTES, parseNoteName } from '../../music/pitch-scale.ts';
import { expected, NO_PITCH, parseNumber, refuse, type Cell, type Row } from './cells.ts';
import type { Columns, TimeColumn } from './columns.ts';
import { withSilentGaps } from './gaps.ts';
import { LATEST_SECONDS, LOWEST_NOTE_HZ, type ReadingOptions, type PitchUnit, type RowKind } from './options.ts';
import { findPitchUnit } from './pitch-unit.ts';
import { guessRowKind, hasOffsetThird, hasPitchSecond } from './row-kind.ts';
import { readTable, type Table } from './table.ts';

const MIREX_FRAMES: Columns = { start: { index: 0, perSecond: 1 }, pitch: { index: 1 }, others: [0] };
const MIREX_NOTES: Columns = {
  ...MIREX_FRAMES,
  end: { index: 1, perSecond: 1, isDuration: false },
  pitch: { index: 2 },
};
const TONY_NOTES: Columns = { ...MIREX_FRAMES, end: { index: 2, perSecond: 1, isDuration: true } };

function cellAt(row: Row, index: number): Cell {
  const last = row[row.length - 1];
  return row[index] ?? { text: '', line: last.line, column: last.column + last.text.length };
}

function readTime(row: Row, { index, perSecond }: TimeColumn, { mark }: Table): number {
  const cell = cellAt(row, index);
  const seconds = parseNumber(cell.text, mark) / perSecond;
  if (Number.isNaN(seconds)) expected('a time in seconds', cell);
  return seconds >= 0 && seconds <= LATEST_SECONDS
    ? seconds
    : expected(`a time from 0 to ${LATEST_SECONDS} seconds`, cell);
}

/** Reads pitch cells as Hz. A silent cell, which holds nothing or a number up to 0, gives 0. */
function pitchReader(
  cells: readonly Cell[],
  { mark }: Table,
  unitOf: (values: number[]) => PitchUnit,
): (cell: Cell) => number {
  const read = (cell: Cell, unit: PitchUnit): number => {
    const value = parseNumber(cell.text, mark);
    if (value <= 0) return 0;
    if (Number.isFinite(value)) {
      return unit === 'hz' ? value : value < MIDI_NOTES ? midiToHz(value) : expected('a MIDI number up to 127', cell);
    }
    const named = parseNoteName(cell.text);
    if (named !== undefined) return midiToHz(named);
    return NO_PITCH.test(cell.text) ? 0 : expected('a pitch (a number, or a name such as C#4)', cell);
  };
  // A syntax error comes before any doubt about the unit.
  for (const cell of cells) read(cell, 'hz');
  const unit = unitOf(cells.map(({ text }) => parseNumber(text, mark)).filter((value) => value > 0));
  return (cell) => read(cell, unit);
}

type UnitFinder = (values: number[]) => PitchUnit;

function readFrames(table: Table, { start, pitch, others }: Columns, unitOf: UnitFinder): AnnotatedFrame[] {
  const times = table.rows.map((row) => readTime(row, start, table));
  const backwards = times.findIndex((time, index) => time <= times[index - 1]);
  if (backwards >= 0) {
    expected(`a frame later than the one before it, at ${times[backwards - 1]} s`, table.rows[backwards][start.index]);
  }
  const cells = table.rows.map((row) =>
    row.filter((_, at) => at >= pitch.index && at !== start.index && !others.includes(at)),
  );
  const hzOf = pitchReader(cells.flat(), table, unitOf);
  return times.map((time, index) => ({
    time,
    pitches: cells[index].map((cell) => ({ hz: hzOf(cell) })).filter(({ hz }) => hz > 0),
  }));
}

function readNotes(
  table: Table,
  { start, end, pitch }: Columns & Required<Pick<Columns, 'end'>>,
  unitOf: UnitFinder,
): AnnotatedNote[] {
  const spans = table.rows.map((row) => {
    const onset = readTime(row, start, table);
    const offset = readTime(row, end, table) + (end.isDuration ? onset : 0);
    if (offset < onset) refuse(row[end.index], `the note ends at ${offset} s, before it starts at ${onset} s.`);
    return { onset, offset };
  });
  const cells = table.rows.map((row) => cellAt(row, pitch.index));
  const hzOf = pitchReader(cells, table, unitOf);
  return spans.map((span, index) => {
    const hz = hzOf(cells[index]) || expected('a pitch above 0', cells[index]);
    return hz >= LOWEST_NOTE_HZ ? { ...span, hz } : expected(`a pitch of at least ${LOWEST_NOTE_HZ} Hz`, cells[index]);
  });
}

function kindInName(name: string): RowKind | undefined {
  const urmp = /(?:^|[/\\])(f0s|notes)_\d+_[a-z]+_\d+_[^/\\]+\.txt$/i.exec(name)?.[1];
  if (urmp) return urmp.toLowerCase() === 'notes' ? 'notes' : 'frames';
  return /\.f0s?(\.\w+)?$/i.test(name) ? 'frames' : /\.notes(\.\w+)?$/i.test(name) ? 'notes' : undefined;
}

function columnsOf(table: Table, named: RowKind | undefined, chosen: RowKind | undefined): Columns {
  const { columns } = table;
  if (columns?.end) return columns;
  if (columns?.startsNotes) throw new InputError('its header names an onset, but no offset or duration.');
  if (!columns && (named ?? chosen) !== 'frames' && hasOffsetThird(table))
    throw new InputError('its rows seem to be onset, pitch, offset. Say so with a header such as "onset,hz,offset".');
  const kind = named ?? chosen ?? guessRowKind(table);
  const notes = (): Columns => (hasPitchSecond(table) ? TONY_NOTES : MIREX_NOTES);
  // A remark on "time" and "pitch" above a table of notes is no header.
  if (columns) return kind === 'notes' && table.rows[0]?.length >= 3 && columns.others.length < 2 ? notes() : columns;
  if (kind) return kind === 'notes' ? notes() : MIREX_FRAMES;
  throw new InputError(
    'its rows could be frames (time, then pitches) or notes (onset, offset, pitch; or onset, pitch, duration), with times in seconds. ' +
      'Settle it with --rows frames or --rows notes, or with a header such as "onset,duration,hz" or "onset_ms,offset_ms,midi".',
  );
}

export function readText(text: string, name: string, options: ReadingOptions): Annotation {
  const table = readTable(text);
  const named = kindInName(name);
  const columns = columnsOf(table, named, options.rows);
  const unitOf: UnitFinder = (values) =>
    columns.pitch.unit ?? findPitchUnit(values, named !== undefined, options.pitchUnit);
  const { end } = columns;
  return end
    ? { notes: readNotes(table, { ...columns, end }, unitOf) }
    : withSilentGaps(readFrames(table, columns, unitOf), options.onWarning);
}
