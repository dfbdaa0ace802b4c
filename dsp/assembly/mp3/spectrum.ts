// From the lines as they were read to each channel's spectrum: scale, joint stereo, and the order of short blocks.
import { add, all, mul, reversed, sub } from '../vectors/lanes';
import { Band, Granule, LINES, LONG, SHORT_BLOCK } from './granule';
import * as plain from './plain';

const EMPHASIS = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 3, 2, 0]);
const QUARTER_OCTAVES = memory.data<f32>([1, 1.189207115, 1.414213562, 1.681792831]);
/** The left channel's share at each position p of MPEG 1: t / (1 + t), where t = tan(pπ / 12). */
const LEFT_SHARES = memory.data<f32>([0, 0.211324865, 0.366025404, 0.5, 0.633974596, 0.788675135, 1]);
const COPY = memory.data(4 * LINES, 16);

/** 2^(quarters / 4). */
function gainOf(quarters: i32): f32 {
  return load<f32>(QUARTER_OCTAVES + 4 * (quarters & 3)) * reinterpret<f32>((127 + (quarters >> 2)) << 23);
}

/** `into` needs room for two more lines. */
function scaleLines(lines: usize, into: usize, count: u32, gain: f32): void {
  if (!ASC_FEATURE_SIMD) return plain.scaleLines(lines, into, count, gain);
  for (let at: u32 = 0; at < 4 * count; at += 16) v128.store(into + at, mul(all(gain), v128.load(lines + at)));
}

export function largestLine(lines: usize): f32 {
  if (!ASC_FEATURE_SIMD) return plain.largestLine(lines);
  let largest = all(0);
  for (let at = 0; at < 4 * LINES; at += 16) largest = f32x4.pmax(largest, f32x4.abs(v128.load(lines + at)));
  largest = f32x4.pmax(largest, reversed(largest));
  return max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1));
}

export function scale(granule: Granule, lines: usize, into: usize): void {
  for (let at: u32 = 0; at < granule.bandCount; at++) {
    const band = granule.band(at);
    const isLong = band.window == LONG;
    const emphasis = isLong && granule.isEmphasised ? <u32>load<u8>(EMPHASIS + at) : 0;
    const ofWindow = isLong ? 0 : (granule.windowGains >> (6 - 3 * band.window)) & 7;
    const gain = gainOf(granule.gain - 210 - 8 * ofWindow - granule.factorStep * (band.factor + emphasis));
    scaleLines(lines + 4 * band.start, into + 4 * band.start, band.width, gain);
  }
}

/** Turns the middle and the side into left and right, two lines at a time. */
export function undoMidSide(left: usize, right: usize, start: u32, count: u32): void {
  if (!ASC_FEATURE_SIMD) return plain.undoMidSide(left, right, start, count);
  const gain = all(Mathf.SQRT1_2);
  for (let line = 4 * start; line < 4 * (start + count); line += 8) {
    const middle = v128.load64_zero(left + line);
    const side = v128.load64_zero(right + line);
    v128.store64_lane(left + line, mul(gain, add(middle, side)), 0);
    v128.store64_lane(right + line, mul(gain, sub(middle, side)), 0);
  }
}

function isSilent(lines: usize, band: Band): bool {
  for (let at = band.start; at < band.start + band.width; at++) if (load<f32>(lines + 4 * at) != 0) return false;
  return true;
}

/** Above the right channel's last sound in each window, the left one holds both, and `granule` their positions. */
export function undoIntensity(granule: Granule, left: usize, right: usize, isMpeg1: bool, hasMidSide: bool): void {
  const windows: u32 = granule.blockType == SHORT_BLOCK ? 3 : 1;
  let windowsHeard = 0;
  for (let at = granule.bandCount; at-- > 0;) {
    const band = granule.band(at);
    const own = band.window == LONG ? 7 : 1 << band.window;
    if (!isSilent(right, band)) windowsHeard |= own;
    // The highest band has no factor, and takes that of the one below.
    const coded = granule.band(at + windows < granule.bandCount ? at : at - windows);
    const position = coded.factor;
    if (windowsHeard & own || position >= coded.noPosition) {
      if (hasMidSide) undoMidSide(left, right, band.start, band.width);
      continue;
    }
    const weaker = gainOf(-(((position + 1) >> 1) << (granule.compression & 1)));
    const toLeft: f32 = isMpeg1 ? load<f32>(LEFT_SHARES + 4 * position) : position & 1 ? weaker : 1;
    const toRight: f32 = isMpeg1 ? 1 - toLeft : position & 1 ? 1 : weaker;
    for (let line = 4 * band.start; line < 4 * (band.start + band.width); line += 4) {
      store<f32>(right + line, toRight * load<f32>(left + line));
      store<f32>(left + line, toLeft * load<f32>(left + line));
    }
  }
}

/** Puts a short block's lines in order of frequency, with the three windows of each side by side. */
export function interleaveWindows(granule: Granule, lines: usize): void {
  memory.copy(COPY, lines, 4 * LINES);
  for (let at: u32 = 0; at < granule.bandCount; at++) {
    const band = granule.band(at);
    if (band.window == LONG) continue;
    const first = lines + 4 * (band.start - band.window * band.width + band.window);
    for (let line: u32 = 0; line < band.width; line++) {
      store<f32>(first + 12 * line, load<f32>(COPY + 4 * (band.start + line)));
    }
  }
}
