import { METHOD } from '../../music/measures/method.ts';
import { parseNumber } from './cells.ts';
import type { RowKind } from './options.ts';
import type { Table } from './table.ts';

const LONGEST_USUAL_NOTE = 30;
const WIDEST_USUAL_HOP = 0.2;
const WIDEST_HOP = 5;

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** Tells frames from notes by the numbers alone, if they can. Most rows decide, so that one bad row is reported as such. */
export function guessRowKind({ rows, mark }: Table): RowKind | undefined {
  if (rows.length === 0) return 'notes';
  const [firsts, seconds] = [0, 1].map((at) => rows.map((row) => parseNumber(row[at]?.text ?? '', mark)));
  const most = (test: (index: number) => boolean): boolean =>
    rows.filter((_, at) => test(at)).length * 2 >= rows.length;
  const hop = median(firsts.slice(1).map((time, at) => time - firsts[at]));
  const secondIsNoPitch = (at: number): boolean => seconds[at] > 0 && seconds[at] < METHOD.lowestHz;
  const likeNotes = most((at) => {
    const length = seconds[at] - firsts[at];
    return rows[at].length >= 3 && seconds[at] > 0 && length >= 0 && length <= LONGEST_USUAL_NOTE;
  });
  const steady = most((at) => Math.abs(firsts[at] - firsts[at - 1] - hop) <= hop / 10);
  const likeFrames = steady && hop > 0 && hop <= WIDEST_USUAL_HOP && !most(secondIsNoPitch);
  if (likeNotes && !likeFrames) return 'notes';
  if (!likeNotes && !most(secondIsNoPitch) && !(hop > WIDEST_HOP)) return 'frames';
  return undefined;
}
