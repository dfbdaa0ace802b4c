// Splits text into rows of cells, whichever way a person or a spreadsheet has saved it.
import { InputError, quote } from '../../graph-runtime/errors.ts';

export interface Cell {
  readonly text: string;
  /** Both are counted from 1. */
  readonly line: number;
  readonly column: number;
}

export type Row = readonly Cell[];
export type Separator = ';' | '\t' | '|' | ',' | ' ';

export function refuse({ line, column }: Omit<Cell, 'text'>, fault: string): never {
  throw new InputError(`line ${line}, column ${column}: ${fault}`);
}

/** A spreadsheet's error, such as #N/A or #DIV/0!, is a wrong value and not a comment. */
export const COMMENT_MARK = /^\s*"?(?!#N\/A|#[A-Z/0]+[!?])(#+|%+|\/\/)/;
const TRAILING_COMMENT = /\s(?!#N\/A|#[A-Z/0]+[!?])(#|\/\/).*$/;
const LINES_SAMPLED = 5000;

/** Judged by the lines that hold numbers, since a title may hold any punctuation. */
export function findSeparator(lines: readonly string[]): Separator {
  const step = Math.ceil(lines.length / LINES_SAMPLED);
  const sample = lines
    .filter((line, index) => index % step === 0 && !COMMENT_MARK.test(line))
    .map((line) =>
      line
        .replace(TRAILING_COMMENT, '')
        .replace(/"[^"]*"/g, '0')
        .trim(),
    )
    // A lone number, as in a silent frame, says nothing, even if it has a decimal comma.
    .filter((line) => (line.match(/\d+/g)?.length ?? 0) > 1 && !/^\d+[.,]\d+$/.test(line));
  const numeric = sample.filter((line) => /^[-+.]?\d[\d.,]*[\s;|,]+[-+.A-G#b]*\d/.test(line));
  const judged = numeric.length > 0 ? numeric : sample;
  const most = (pattern: RegExp): boolean => judged.filter((line) => pattern.test(line)).length * 2 >= judged.length;
  if (judged.length === 0)
    return lines.some((line) => line.includes(';')) ? ';' : lines.some((line) => line.includes(',')) ? ',' : ' ';
  if (most(/;./)) return ';';
  if (most(/\|/)) return '|';
  if (most(/[^,]\t/)) return '\t';
  return most(/,/) && !most(/^[\d.,]*\d\s+\w/) ? ',' : ' ';
}

const QUOTED = /\s*"((?:[^"]|"")*)"/y;

/** Empty cells at the end are dropped. Others stay, so that columns keep their places. */
export function splitLine(whole: string, line: number, separator: Separator): Row {
  const text = whole.includes('"') ? whole : whole.replace(TRAILING_COMMENT, '');
  const cells: Cell[] = [];
  if (separator === ' ') {
    for (const { 0: all, 1: quoted, index } of text.matchAll(/"([^"]*)"|\S+/g)) {
      cells.push({ text: quoted ?? all, line, column: index + 1 });
    }
    return cells;
  }
  for (let start = 0; start <= text.length;) {
    QUOTED.lastIndex = start;
    const quoted = QUOTED.exec(text);
    const found = text.indexOf(separator, quoted ? QUOTED.lastIndex : start);
    const end = found < 0 ? text.length : found;
    const raw = text.slice(start, end);
    const content = quoted && raw.trimEnd().endsWith('"') ? quoted[1] : raw;
    cells.push({ text: content.trim(), line, column: start + 1 + raw.length - raw.trimStart().length });
    start = end + 1;
  }
  while (cells.at(-1)?.text === '') cells.pop();
  return cells;
}

export const NO_PITCH = /^(nan|na|n\/a|null|none|-|)$/i;
const PLAIN_NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;
const GROUPED_NUMBER = { '.': /^[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/, ',': /^[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/ };
export type DecimalMark = keyof typeof GROUPED_NUMBER;

export function isNumber(text: string): boolean {
  return PLAIN_NUMBER.test(text) || GROUPED_NUMBER['.'].test(text) || GROUPED_NUMBER[','].test(text);
}

/** The mark that most cells use, so that `1,046` is read as the rest of its file suggests. */
export function findDecimalMark(rows: readonly Row[]): DecimalMark {
  let lead = 0;
  for (const row of rows) for (const { text } of row) lead += /,\d+$/.test(text) ? 1 : /\.\d+$/.test(text) ? -1 : 0;
  return lead > 0 ? ',' : '.';
}

/** NaN if the text is no number. */
export function parseNumber(text: string, mark: DecimalMark): number {
  if (GROUPED_NUMBER[mark].test(text))
    return Number(text.replace(mark === '.' ? /[^\d.]/g : /[^\d,]/g, '').replace(',', '.'));
  return PLAIN_NUMBER.test(text) ? Number(text.replace(',', '.')) : NaN;
}

export function expected(what: string, cell: Cell): never {
  return refuse(cell, `expected ${what}, but found ${cell.text === '' ? 'nothing' : quote(cell.text)}.`);
}
