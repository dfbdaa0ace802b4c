// How large the numbers on a wire are. The result is plain data, and those of several recordings add up.
import type { Tap } from '../../graph-runtime/plan/plan.ts';
import type { Watcher } from '../../graph-runtime/run/execute.ts';
import { sizeOfItem } from '../../nodes/glue/places.ts';

export const BINS_PER_OCTAVE = 8;

/** Counts of positive numbers, by their rounded logarithm. */
export type Histogram = Record<number, number>;

export interface Levels {
  frames: number;
  /** The frames that hold anything above zero. */
  filled: number;
  highest: number;
  /** The highest number of each filled frame. */
  readonly peaks: Histogram;
  /** Every item of a list, and every semitone. Empty for a curve, such as a spectrum. */
  readonly items: Histogram;
}

const noLevels = (): Levels => ({ frames: 0, filled: 0, highest: 0, peaks: {}, items: {} });

function count(histogram: Histogram, value: number): number {
  if (!(value > 0 && value < Infinity)) return 0;
  const bin = Math.round(BINS_PER_OCTAVE * Math.log2(value));
  histogram[bin] = (histogram[bin] ?? 0) + 1;
  return value;
}

/** A lag function is highest at lag 0, which no threshold is meant for, so its first slope is passed over. */
function highestOf(curve: Float32Array, isLag: boolean): number {
  let [at, highest] = [0, 0];
  if (isLag) for (at = 1; at < curve.length && curve[at] <= curve[at - 1];) at++;
  for (; at < curve.length; at++) if (curve[at] > highest) highest = curve[at];
  return highest;
}

/** Counts a frame's items, and gives its highest number. A loop's iterations come as an array of frames. */
function scan(data: unknown, items: Histogram, isLag: boolean): number {
  if (typeof data === 'number') return count(items, data);
  if (data instanceof Float32Array) return highestOf(data, isLag);
  if (typeof data !== 'object' || data === null) return 0;
  const parts = Array.isArray(data)
    ? data
    : 'salience' in data && data.salience instanceof Float32Array && data.salience;
  if (!parts) return count(items, sizeOfItem(data as Parameters<typeof sizeOfItem>[0]));
  let highest = 0;
  for (const part of parts) highest = Math.max(highest, scan(part, items, isLag));
  return highest;
}

/** `levels` fills as the watcher is fed. */
export function levelMeter(tap: Tap): Watcher & { readonly levels: Levels } {
  const levels = noLevels();
  const next: Watcher['next'] = ({ data }) => {
    const highest = count(levels.peaks, scan(data, levels.items, tap.format.type === 'lag'));
    levels.frames++;
    if (highest > 0) levels.filled++;
    levels.highest = Math.max(levels.highest, highest);
  };
  return { tap, next, levels };
}

export function addLevels(all: readonly Levels[]): Levels {
  const sum = noLevels();
  for (const levels of all) {
    sum.frames += levels.frames;
    sum.filled += levels.filled;
    sum.highest = Math.max(sum.highest, levels.highest);
    for (const part of ['peaks', 'items'] as const) {
      for (const [bin, size] of Object.entries(levels[part])) sum[part][+bin] = (sum[part][+bin] ?? 0) + size;
    }
  }
  return sum;
}

/** The value that about `rank` numbers reach, or the lowest if there are fewer. 0 if there are none. */
export function valueAtRank(histogram: Histogram, rank: number): number {
  const bins = Object.keys(histogram).map(Number);
  let [reached, value] = [0, 0];
  for (const bin of bins.sort((a, b) => b - a)) {
    value = 2 ** (bin / BINS_PER_OCTAVE);
    if ((reached += histogram[bin]) >= rank) break;
  }
  return value;
}

/** The peak that this share of the filled frames reaches. */
export function peakOf({ peaks, filled }: Levels, share: number = 0.5): number {
  return valueAtRank(peaks, share * filled);
}

export function medianItem({ items }: Levels): number {
  return valueAtRank(items, Object.values(items).reduce((sum, size) => sum + size, 0) / 2);
}
