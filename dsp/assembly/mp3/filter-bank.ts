// From a granule's spectrum to its samples. Everything lies in rows of 32 floats, one for each subband, so that both
// transforms are products of matrices, with whole rows in the vectors.
import { add, all, mul, reversed, sub } from '../vectors/lanes';
import {
  ALIAS_TURNS,
  BLOCK_WINDOWS,
  COSINES,
  EARLIER_STEPS,
  foldedStep,
  LONG_TRANSFORM,
  ROW,
  SHORT_TRANSFORM,
  STEPS,
  WINDOW,
} from './factors';
import { Granule, SHORT_BLOCK } from './granule';
import * as plain from './plain';

/** What a channel keeps: the second half of its last block, and two rows for each step under the window. */
const STATE_BYTES = ROW * (STEPS + 2 * (EARLIER_STEPS + STEPS));
const STATES = memory.data(2 * STATE_BYTES, 64);

const SUBBANDS = memory.data(STEPS * ROW, 64);
const FOLDED = memory.data(STEPS * ROW, 64);
const BLOCK = memory.data(2 * STEPS * ROW, 64);

export function forgetEarlierGranules(): void {
  memory.fill(STATES, 0, 2 * STATE_BYTES);
}

function storeFour(into: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(into, a);
  v128.store(into, b, 16);
  v128.store(into, c, 32);
  v128.store(into, d, 48);
}

/**
 * A product of matrices, half of two rows at a time. Each entry of `left` is two floats: one for the even columns of
 * `right`, and one for the odd.
 */
function multiply(left: usize, rows: u32, right: usize, inner: u32, into: usize): void {
  for (let part: u32 = 0; part < rows; part++) {
    const half = 64 * (part & 1);
    let a = all(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a; // prettier-ignore
    let factors = left + 8 * inner * (part & ~1);
    for (let row = right + half, end = row + inner * ROW; row < end; row += ROW, factors += 8) {
      const upper = v128.load64_splat(factors);
      const lower = v128.load64_splat(factors + 8 * inner);
      const p = v128.load(row), q = v128.load(row, 16), r = v128.load(row, 32), s = v128.load(row, 48); // prettier-ignore
      a = add(a, mul(upper, p));
      b = add(b, mul(upper, q));
      c = add(c, mul(upper, r));
      d = add(d, mul(upper, s));
      e = add(e, mul(lower, p));
      f = add(f, mul(lower, q));
      g = add(g, mul(lower, r));
      h = add(h, mul(lower, s));
    }
    storeFour(into + ROW * (part & ~1) + half, a, b, c, d);
    storeFour(into + ROW * (part | 1) + half, e, f, g, h);
  }
}

function reduceAliases(lines: usize, borders: u32): void {
  for (let border = lines + 4 * STEPS; border <= lines + 4 * STEPS * borders; border += 4 * STEPS) {
    for (let at: u32 = 0; at < 32; at += 16) {
      const cosine = v128.load(ALIAS_TURNS + at);
      const sine = v128.load(ALIAS_TURNS + at, 32);
      const below = reversed(v128.load(border - 16 - at));
      const above = v128.load(border + at);
      v128.store(border - 16 - at, reversed(sub(mul(below, cosine), mul(above, sine))));
      v128.store(border + at, add(mul(above, cosine), mul(below, sine)));
    }
  }
}

function spreadOverSubbands(lines: usize): void {
  for (let line: u32 = 0; line < STEPS; line++) {
    for (let at: u32 = 0, from = lines + 4 * line; at < ROW; at += 16, from += 16 * STEPS) {
      let four = v128.load32_zero(from);
      four = v128.load32_lane(from, four, 1, 4 * STEPS);
      four = v128.load32_lane(from, four, 2, 8 * STEPS);
      v128.store(SUBBANDS + line * ROW + at, v128.load32_lane(from, four, 3, 12 * STEPS));
    }
  }
}

/** The inverse MDCT of each subband, with its window. A mixed block takes the two lowest from the long transform. */
function transformBlock(granule: Granule): void {
  const isShort = granule.blockType == SHORT_BLOCK;
  if (isShort) multiply(SHORT_TRANSFORM, 2 * STEPS, SUBBANDS, STEPS, BLOCK);
  if (isShort && !granule.isMixed) return;
  multiply(LONG_TRANSFORM, STEPS, SUBBANDS, STEPS, FOLDED);
  for (let step: u32 = 0; step < 2 * STEPS; step++) {
    const from = FOLDED + ROW * foldedStep(step);
    const sign = all(step < 9 ? -1 : 1);
    const weight = mul(sign, v128.load32_splat(BLOCK_WINDOWS + 4 * (36 * granule.blockType + step)));
    const into = BLOCK + ROW * step;
    if (!isShort) for (let at: u32 = 0; at < ROW; at += 16) v128.store(into + at, mul(weight, v128.load(from + at)));
    const usualWeight = mul(sign, v128.load32_splat(BLOCK_WINDOWS + 4 * step));
    if (granule.isMixed) v128.store64_lane(into, mul(usualWeight, v128.load(from)), 0);
  }
}

/**
 * Adds the overlap, and turns the odd subbands' spectra over. Subbands k and 31 − k meet the same cosines but for the
 * sign in odd columns, so each such pair is left as its sum and its difference, which halves the product that follows.
 */
function overlapAndPair(overlap: usize): void {
  for (let row: u32 = 0; row < STEPS * ROW; row += ROW) {
    const signs = row & ROW ? f32x4(1, -1, 1, -1) : all(1);
    for (let low = row, high = row + ROW - 16; low < high; low += 16, high -= 16) {
      const a = mul(signs, add(v128.load(BLOCK + low), v128.load(overlap + low)));
      const b = reversed(mul(signs, add(v128.load(BLOCK + high), v128.load(overlap + high))));
      v128.store(SUBBANDS + 2 * low - row, v128.shuffle<f32>(add(a, b), sub(a, b), 0, 4, 1, 5));
      v128.store(SUBBANDS + 2 * low - row, v128.shuffle<f32>(add(a, b), sub(a, b), 2, 6, 3, 7), 16);
    }
  }
  memory.copy(overlap, BLOCK + STEPS * ROW, STEPS * ROW);
}

/** Makes the standard's 64 values V of a step from the 32 that differ. */
function unfold(from: usize, into: usize): void {
  store<f32>(into, 0, 64);
  for (let at = 0; at < 64; at += 16) {
    const low = f32x4.neg(v128.load(from + at));
    const high = v128.load(from + at, 64);
    v128.store(into + at, high);
    v128.store(into + 116 - at, reversed(f32x4.neg(high)));
    v128.store(into + 180 - at, reversed(low));
    v128.store(into + 192 + at, low);
  }
}

/** Each step's 32 samples weigh one row of V from each of the last 16 steps: the first and the second by turns. */
function applyWindow(newest: usize, into: usize): void {
  for (let at: u32 = 0; at < ROW; at += 64) {
    let a = all(0), b = a, c = a, d = a; // prettier-ignore
    for (let row = newest + at, weights = WINDOW + at; weights < WINDOW + 16 * ROW; weights += ROW) {
      a = add(a, mul(v128.load(weights), v128.load(row)));
      b = add(b, mul(v128.load(weights, 16), v128.load(row, 16)));
      c = add(c, mul(v128.load(weights, 32), v128.load(row, 32)));
      d = add(d, mul(v128.load(weights, 48), v128.load(row, 48)));
      row -= ROW + 2 * ((weights - WINDOW) & ROW);
    }
    storeFour(into + at, a, b, c, d);
  }
}

function synthesiseInVectors(granule: Granule, borders: u32, overlap: usize, lines: usize, into: usize): void {
  reduceAliases(lines, borders);
  spreadOverSubbands(lines);
  transformBlock(granule);
  overlapAndPair(overlap);
  multiply(SUBBANDS, STEPS, COSINES, 16, FOLDED);
  for (let step: u32 = 0; step < STEPS; step++) {
    const newest = overlap + STEPS * ROW + 2 * ROW * (EARLIER_STEPS + step);
    unfold(FOLDED + ROW * step, newest);
    applyWindow(newest, into + ROW * step);
  }
}

export function synthesise(granule: Granule, channel: u32, lines: usize, into: usize): void {
  const overlap = STATES + channel * STATE_BYTES;
  const history = overlap + STEPS * ROW;
  const borders = granule.blockType != SHORT_BLOCK ? 31 : u32(granule.isMixed);
  if (ASC_FEATURE_SIMD) synthesiseInVectors(granule, borders, overlap, lines, into);
  else plain.synthesise(granule, borders, overlap, lines, into);
  memory.copy(history, history + 2 * ROW * STEPS, 2 * ROW * EARLIER_STEPS);
}
