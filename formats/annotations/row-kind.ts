// What the numbers of a table without a header say about it. Most rows decide, so that one bad row is reported as such.
import { METHOD } from '../../music/measures/method.ts';
import { parseNoteName } from '../../music/pitch-scale.ts';
import { parseNumber } from './cells.ts';
import type { RowKind } from './options.ts';
import { median } from './median.ts';
import type { Table } from './table.ts';

const LONGEST_USUAL_NOTE = 30;
/** Nobody plays notes at a steady pace that is faster than this. */
const SHORTEST_USUAL_BEAT = 0.05;
const WIDEST_USUAL_HOP = 0.2;
const WIDEST_HOP = 5;
/** Under any pitch in use, whether in Hz or as a MIDI number. */
const LOWEST_PITCH = 12;
const ROWS_BEYOND_CHANCE = 8;
const HALF_SEMITONE = 0.03;

function numbersOf({ rows, mark }: Table): {
  firsts: number[];
  seconds: number[];
  thirds: number[];
  most: (test: (index: number) => boolean) => boolean;
  couldBeSpan: (index: number) => boolean;
} {
  const [firsts, seconds, thirds] = [0, 1, 2].map((at) => rows.map((row) => parseNumber(row[at]?.text ?? '', mark)));
  return {
    firsts,
    seconds,
    thirds,
    most: (test) => rows.filter((_, at) => test(at)).length * 2 >= rows.length,
    couldBeSpan: (at) => seconds[at] > 0 && seconds[at] >= firsts[at] && seconds[at] - firsts[at] <= LONGEST_USUAL_NOTE,
  };
}

/** Whether notes would be in the order onset, pitch, duration, as Tony, Sonic Visualiser, vocadito and URMP have them. */
export function hasPitchSecond(table: Table): boolean {
  const { rows } = table;
  const { seconds, thirds, most, couldBeSpan } = numbersOf(table);
  // Onset, offset and a small whole number, such as a label or a pitch class.
  if (rows.length >= ROWS_BEYOND_CHANCE && rows.every((_, at) => couldBeSpan(at) && thirds[at] % 1 === 0)) return false;
  const isPitch = (at: number): boolean =>
    seconds[at] >= LOWEST_PITCH || parseNoteName(rows[at][1]?.text ?? '') !== undefined;
  return rows.length > 0 && most((at) => isPitch(at) && thirds[at] > 0 && thirds[at] < LOWEST_PITCH);
}

/** Whether the third column keeps just ahead of the first, as an offset does and no duration or pitch would. */
export function hasOffsetThird(table: Table): boolean {
  const { firsts, seconds, thirds, most, couldBeSpan } = numbersOf(table);
  const last = firsts.length - 1;
  const spread = firsts[last] - firsts[0];
  return (
    firsts.length >= ROWS_BEYOND_CHANCE &&
    firsts.every((time, at) => thirds[at] > time && thirds[at] - time <= LONGEST_USUAL_NOTE) &&
    spread > median(thirds.map((third, at) => third - firsts[at])) &&
    thirds[last] - thirds[0] > spread / 2 &&
    most((at) => seconds[at] >= LOWEST_PITCH && !couldBeSpan(at))
  );
}

/** Tells frames from notes by the numbers alone, if they can. */
export function guessRowKind(table: Table): RowKind | undefined {
  const { rows } = table;
  if (rows.length === 0) return 'notes';
  const { firsts, seconds, thirds, most, couldBeSpan } = numbersOf(table);
  const hop = median(firsts.slice(1).map((time, at) => time - firsts[at]));
  const secondIsNoPitch = (at: number): boolean => seconds[at] > 0 && seconds[at] < METHOD.lowestHz;
  const steady = most((at) => Math.abs(firsts[at] - firsts[at - 1] - hop) <= hop / 10);
  const likeFrames = steady && hop > 0 && hop <= WIDEST_USUAL_HOP && !most(secondIsNoPitch);
  if (hasPitchSecond(table)) {
    // A pitch track may have a confidence in the third column. Durations would fit between the onsets.
    const overlapsOwnPitch = (at: number): boolean =>
      thirds[at] <= 1 &&
      thirds[at] > 1.5 * (firsts[at + 1] - firsts[at]) &&
      Math.abs(seconds[at + 1] / seconds[at] - 1) < HALF_SEMITONE;
    if (rows.length >= ROWS_BEYOND_CHANCE && hop > 0 && most(overlapsOwnPitch)) return 'frames';
    if (!likeFrames) return 'notes';
    if (hop < SHORTEST_USUAL_BEAT) return 'frames';
    return most((at) => thirds[at] <= 1.1 * hop) ? 'notes' : undefined;
  }
  const likeNotes = most((at) => rows[at].length >= 3 && couldBeSpan(at));
  if (likeNotes && !likeFrames) return 'notes';
  if (!likeNotes && !most(secondIsNoPitch) && !(hop > WIDEST_HOP)) return 'frames';
  return undefined;
}
