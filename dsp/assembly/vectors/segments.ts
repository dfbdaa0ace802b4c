// A recursive filter waits for each sample's result. So a block is cut into 16 segments that are filtered side by side:
// row r holds sample r of each. A short first run from rest tells in which state each segment leaves the filter.
import { all, highHalves, lowHalves, mul, zipHigh, zipLow } from './lanes';

export const SEGMENTS: usize = 16;
/** Bytes. */
export const ROW: usize = 4 * SEGMENTS;

export function rowsFor(length: usize): usize {
  return 4 * ((length + 63) / 64);
}

/** The last rows of a segment that still bear on its final state, to the precision of a float. */
export function rowsRemembered(poleRadius: f64, rows: usize): usize {
  return <usize>min(<f64>rows, 2 + 17 / Math.log(1 / poleRadius));
}

/** Transposes four vectors that lie `fromGap` bytes apart. */
function transpose(from: usize, fromGap: usize, to: usize, toGap: usize, gain: v128): void {
  const a = mul(gain, v128.load(from));
  const b = mul(gain, v128.load(from + fromGap));
  const c = mul(gain, v128.load(from + 2 * fromGap));
  const d = mul(gain, v128.load(from + 3 * fromGap));
  v128.store(to, lowHalves(zipLow(a, b), zipLow(c, d)));
  v128.store(to + toGap, highHalves(zipLow(a, b), zipLow(c, d)));
  v128.store(to + 2 * toGap, lowHalves(zipHigh(a, b), zipHigh(c, d)));
  v128.store(to + 3 * toGap, highHalves(zipHigh(a, b), zipHigh(c, d)));
}

/** Makes the samples after the block's end zero. */
export function clearBeyond(segments: usize, length: usize): void {
  const rows = rowsFor(length);
  for (let at = length; at < SEGMENTS * rows; at++) store<f32>(segments + ROW * (at % rows) + 4 * (at / rows), 0);
}

export function cutIntoSegments(block: usize, length: usize, segments: usize): void {
  const gap: usize = 4 * rowsFor(length);
  for (let lanes: usize = 0; lanes < ROW; lanes += 16, block += 4 * gap) {
    let at: usize = 0;
    do transpose(block + at, gap, segments + lanes + SEGMENTS * at, ROW, all(1));
    while ((at += 16) < gap);
  }
  clearBeyond(segments, length);
}

export function joinSegments(segments: usize, length: usize, gain: f32, block: usize): void {
  const gap: usize = 4 * rowsFor(length);
  for (let lanes: usize = 0; lanes < ROW; lanes += 16, block += 4 * gap) {
    let at: usize = 0;
    do transpose(segments + lanes + SEGMENTS * at, ROW, block + at, gap, all(gain));
    while ((at += 16) < gap);
  }
}
