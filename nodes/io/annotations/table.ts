// Finds the header and the rows of data among titles, comments and blank lines.
import { InputError } from '../../../graph-runtime/errors.ts';
import { COMMENT_MARK, findDecimalMark, findSeparator, isNumber, splitLine } from './cells.ts';
import type { DecimalMark, Row, Separator } from './cells.ts';
import { findColumns, type Columns } from './columns.ts';

export interface Table {
  readonly columns?: Columns;
  readonly rows: readonly Row[];
  readonly mark: DecimalMark;
}

/** A header may be a comment, and may be separated in another way than its rows. */
function readHeader(line: string, separator: Separator): Columns | undefined {
  // A unit in brackets belongs to the name before it.
  const text = line
    .replace(COMMENT_MARK, '')
    .replace(/^\s*(columns|format|fields):/i, '')
    .replace(/ +(?=[([])/g, '');
  for (const tried of new Set<Separator>([separator, ',', ' '])) {
    const names = splitLine(text, 0, tried).map((cell) => cell.text);
    const columns = names.some(isNumber) ? undefined : findColumns(names);
    // Split at spaces, a sentence could pass for a header. Its other words give it away.
    const wordy = tried === ' ' && columns && (columns.start.index > 1 || columns.others.length > 6);
    if (columns && !wordy) return columns;
  }
  return undefined;
}

/** Half its cells are enough, so that a first row with a typing mistake is reported, not skipped as a title. */
function holdsData(row: Row, columns: Columns | undefined): boolean {
  const numbers = row.filter(({ text }) => isNumber(text)).length;
  if (columns && isNumber(row[columns.start.index]?.text ?? '')) return true;
  return (
    numbers * 2 >= row.length &&
    (numbers > 1 || (isNumber(row[0].text) && row.length === 1) || /^[\d.,]+ [A-G][#♯b♭]?\d$/i.test(textOf(row)))
  );
}

const textOf = (row: Row): string => row.map(({ text }) => text).join(' ');

/** Tabs that only line columns up, or that alternate with spaces, are plain white space. */
function loosen(row: Row): Row {
  return row.flatMap((cell) => {
    const parts = cell.text.split(/ +/);
    if (parts.length > 1 && parts.every(isNumber)) return parts.map((text) => ({ ...cell, text }));
    return cell.text === '' ? [] : [cell];
  });
}

export function readTable(text: string): Table {
  // Marks turn up in the middle where files were joined, and Ctrl+Z ends some DOS files.
  const lines = text
    .replaceAll('\uFEFF', '')
    .replaceAll('\x1a', '')
    .replaceAll('−', '-')
    .split(/\r\n|\r|\n/);
  const separator = findSeparator(lines);
  const rows: Row[] = [];
  let columns: Columns | undefined;
  let header: string | undefined;
  let firstTitle: number | undefined;
  lines.forEach((line, index) => {
    const isComment = COMMENT_MARK.test(line);
    let row = splitLine(line, index + 1, separator);
    if (separator === '\t' && !columns) row = loosen(row);
    if (row.length === 0 || line === header) return;
    if (!isComment && (rows.length > 0 || holdsData(row, columns))) rows.push(row);
    else if (rows.length === 0) {
      const found = readHeader(line, separator);
      if (found) [columns, header] = [found, line];
      else if (!isComment) firstTitle ??= index + 1;
    }
  });
  if (rows.length === 0 && !columns && firstTitle !== undefined) {
    throw new InputError(
      `line ${firstTitle}, column 1: expected rows of times and pitches, but found only other text.`,
    );
  }
  return { columns, rows, mark: findDecimalMark(rows) };
}
