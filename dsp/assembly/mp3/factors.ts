// The factors of the filter bank's transforms and windows.
import { HALF_WINDOW } from './tables';

/** Bytes in a row of 32 floats. */
export const ROW: u32 = 128;
/** Rows in a granule, and how many of the granule before it the synthesis window reaches. */
export const STEPS: u32 = 18;
export const EARLIER_STEPS = 15;

const ALIAS_COEFFICIENTS = memory.data<f32>([-0.6, -0.535, -0.33, -0.185, -0.095, -0.041, -0.0142, -0.0037]);
/** Eight cosines, and then eight sines. */
export const ALIAS_TURNS = memory.data(64, 16);
/** Left factors for `multiply` in filter-bank.ts. The long one gives the middle half of a block, from which the rest follows. */
export const LONG_TRANSFORM = memory.data(8 * STEPS * STEPS, 16);
export const SHORT_TRANSFORM = memory.data(8 * 2 * STEPS * STEPS, 16);
/** For each type of block. A mixed block's long part has the first. */
export const BLOCK_WINDOWS = memory.data(4 * 4 * 2 * STEPS, 16);
export const COSINES = memory.data(16 * ROW, 64);
export const WINDOW = memory.data(16 * ROW, 64);

function storeTwice(matrix: usize, row: i32, column: i32, value: f64): void {
  store<f32>(matrix + 8 * (STEPS * row + column), <f32>value);
  store<f32>(matrix + 8 * (STEPS * row + column), <f32>value, 4);
}

function sineWindow(at: i32, size: i32): f64 {
  return Math.sin((Math.PI * (at + 0.5)) / size);
}

function basis(at: i32, line: i32, size: i32): f64 {
  return Math.cos((Math.PI * (2 * at + 1 + size / 2) * (2 * line + 1)) / (2 * size));
}

function tabulate(): void {
  for (let at = 0; at < 8; at++) {
    const slope = load<f32>(ALIAS_COEFFICIENTS + 4 * at);
    store<f32>(ALIAS_TURNS + 4 * at, 1 / Mathf.sqrt(1 + slope * slope));
    store<f32>(ALIAS_TURNS + 4 * at, slope / Mathf.sqrt(1 + slope * slope), 32);
  }
  for (let line: u32 = 0; line < STEPS; line++) {
    for (let at: u32 = 0; at < STEPS; at++) storeTwice(LONG_TRANSFORM, at, line, basis(9 + at, line, 36));
    for (let at = 0; at < 12; at++) {
      storeTwice(SHORT_TRANSFORM, 6 + 6 * (line % 3) + at, line, sineWindow(at, 12) * basis(at, line / 3, 12));
    }
  }
  for (let at = 0; at < 36; at++) {
    const beforeShort = at < 18 ? sineWindow(at, 36) : at < 24 ? 1 : at < 30 ? sineWindow(at - 18, 12) : 0;
    store<f32>(BLOCK_WINDOWS + 4 * at, <f32>sineWindow(at, 36));
    store<f32>(BLOCK_WINDOWS + 4 * (36 + at), <f32>beforeShort);
    store<f32>(BLOCK_WINDOWS + 4 * (3 * 36 + 35 - at), <f32>beforeShort);
  }
  for (let at = 0; at < 512; at++) {
    store<f32>(COSINES + 4 * at, <f32>Math.cos((Math.PI * (at % 32) * (2 * (at / 32) + 1)) / 64));
    const sign: f32 = at > 256 && at % 64 != 0 ? -1 : 1;
    store<f32>(WINDOW + 4 * at, (sign * <f32>load<i32>(HALF_WINDOW + 4 * min(at, 512 - at))) / 65536);
  }
}
tabulate();

/** The row of the long transform that gives a block's step. Before step 9 its sign changes. */
export function foldedStep(step: u32): u32 {
  return step < 9 ? 8 - step : step < 27 ? step - 9 : 44 - step;
}
