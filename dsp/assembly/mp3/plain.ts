// The plain twins of the decoder's vector routines. They follow the standard's formulas, a number at a time.
import {
  ALIAS_TURNS,
  BLOCK_WINDOWS,
  EARLIER_STEPS,
  foldedStep,
  LONG_TRANSFORM,
  ROW,
  SHORT_TRANSFORM,
  STEPS,
  WINDOW,
} from './factors';
import { Granule, LINES, SHORT_BLOCK } from './granule';

const SUBBANDS = memory.data(ROW, 16);
/** The standard's N, which takes 32 subbands to 64 values V. */
const MATRIX = ASC_FEATURE_SIMD ? 0 : heap.alloc(64 * ROW);
for (let at = 0; !ASC_FEATURE_SIMD && at < 64 * 32; at++) {
  store<f32>(MATRIX + 4 * at, <f32>Math.cos((Math.PI * (16 + at / 32) * (2 * (at % 32) + 1)) / 64));
}

export function scaleLines(lines: usize, into: usize, count: u32, gain: f32): void {
  for (let at: u32 = 0; at < 4 * count; at += 4) store<f32>(into + at, gain * load<f32>(lines + at));
}

export function largestLine(lines: usize): f32 {
  let largest: f32 = 0;
  for (let at = 0; at < 4 * LINES; at += 4) largest = max(largest, abs(load<f32>(lines + at)));
  return largest;
}

/** Turns a pair (a, b) into (a · cosine − b · sine, b · cosine + a · sine). */
function turn(a: usize, b: usize, cosine: f32, sine: f32): void {
  const first = load<f32>(a);
  store<f32>(a, first * cosine - load<f32>(b) * sine);
  store<f32>(b, load<f32>(b) * cosine + first * sine);
}

export function undoMidSide(left: usize, right: usize, start: u32, count: u32): void {
  for (let line = 4 * start; line < 4 * (start + count); line += 4) {
    const middle = load<f32>(left + line);
    store<f32>(left + line, Mathf.SQRT1_2 * (middle + load<f32>(right + line)));
    store<f32>(right + line, Mathf.SQRT1_2 * (middle - load<f32>(right + line)));
  }
}

/** The factors lie `stride` bytes apart. */
function dot(factors: usize, stride: u32, values: usize, count: u32): f32 {
  let sum: f32 = 0;
  for (let at: u32 = 0; at < count; at++) sum += load<f32>(factors + stride * at) * load<f32>(values + 4 * at);
  return sum;
}

/** One of the 36 samples that the inverse MDCT and its window make of a subband's lines. */
function blockSample(lines: usize, blockType: u32, step: u32): f32 {
  if (blockType == SHORT_BLOCK) return dot(SHORT_TRANSFORM + 8 * STEPS * step, 8, lines, STEPS);
  const weight = load<f32>(BLOCK_WINDOWS + 4 * (36 * blockType + step));
  return (step < 9 ? -weight : weight) * dot(LONG_TRANSFORM + 8 * STEPS * foldedStep(step), 8, lines, STEPS);
}

export function synthesise(granule: Granule, borders: u32, overlap: usize, lines: usize, into: usize): void {
  for (let border = lines + 4 * STEPS; border <= lines + 4 * STEPS * borders; border += 4 * STEPS) {
    for (let at = 0; at < 32; at += 4) {
      turn(border - 4 - at, border + at, load<f32>(ALIAS_TURNS + at), load<f32>(ALIAS_TURNS + at, 32));
    }
  }
  for (let step: u32 = 0; step < STEPS; step++) {
    for (let subband: u32 = 0; subband < 32; subband++) {
      const blockType = granule.isMixed && subband < 2 ? 0 : granule.blockType;
      const kept = overlap + ROW * step + 4 * subband;
      const sample = load<f32>(kept) + blockSample(lines + 4 * STEPS * subband, blockType, step);
      store<f32>(SUBBANDS + 4 * subband, step & subband & 1 ? -sample : sample);
      store<f32>(kept, blockSample(lines + 4 * STEPS * subband, blockType, STEPS + step));
    }
    const newest = overlap + STEPS * ROW + 2 * ROW * (EARLIER_STEPS + step);
    for (let at = 0; at < 64; at++) store<f32>(newest + 4 * at, dot(MATRIX + ROW * at, 4, SUBBANDS, 32));
    for (let at: u32 = 0; at < ROW; at += 4) {
      let sum: f32 = 0;
      for (let age: u32 = 0; age < 16; age++) {
        sum += load<f32>(WINDOW + ROW * age + at) * load<f32>(newest - 2 * ROW * age + ROW * (age & 1) + at);
      }
      store<f32>(into + ROW * step + at, sum);
    }
  }
}
