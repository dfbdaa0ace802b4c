// Finds the header and the rows of data among titles, comments and blank lines.
import { InputError } from '../../graph-runtime/errors.ts';
import { parseNoteName } from '../../music/pitch-scale.ts';
import { COMMENT_MARK, findDecimalMark, findSeparator, isNumber, NO_PITCH, splitLine } from './cells.ts';
import type { DecimalMark, Row, Separator } from './cells.ts';
import { findColumns, type Columns } from './columns.ts';

export interface Table {
  readonly columns?: Columns;
  readonly rows: readonly Row[];
  readonly mark: DecimalMark;
}

const LINKING_WORD = /^(a|an|and|are|by|each|for|from|in|is|of|the|to|with)$/i;
const SPOILT_TIME = /^(-?inf(inity)?$|#)|\p{Nd}[.,．]\p{Nd}+$/iu;

/** A header may be a comment, and may be separated in another way than its rows. */
function readHeader(line: string, separator: Separator): Columns | undefined {
  const text = line
    .replace(COMMENT_MARK, '')
    .replace(/^\s*(columns|format|fields):/i, '')
    // These spaces lie inside a name: "onset time", "MIDI note", "pitch (Hz)", "end in ms".
    .replace(/(?<=onset|offset|start|end) (?=time)|(?<=midi) (?=note|pitch|number)| (?=[([])| in (?=ms|s|hz)/gi, '_');
  for (const tried of new Set<Separator>([separator, ',', ' '])) {
    const names = splitLine(text, 0, tried).map((cell) => cell.text);
    if (names.some((name) => isNumber(name) || LINKING_WORD.test(name))) continue;
    const columns = findColumns(names);
    if (columns) return columns;
  }
  return undefined;
}

/** One odd cell is allowed, so that a first row with a typing mistake is reported and not skipped as a title. */
function holdsData(row: Row, columns: Columns | undefined): boolean {
  const odd = row.filter(({ text }) => !isNumber(text) && !NO_PITCH.test(text) && parseNoteName(text) === undefined);
  const numbers = row.filter(({ text }) => isNumber(text)).length;
  if (columns && numbers > 0) return true;
  if (isNumber(row[0].text)) return odd.length === 0 || numbers > 1 || (odd.length === 1 && /\d/.test(odd[0].text));
  return odd.length <= 1 && numbers > (NO_PITCH.test(row[0].text) || SPOILT_TIME.test(row[0].text) ? 0 : 1);
}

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
