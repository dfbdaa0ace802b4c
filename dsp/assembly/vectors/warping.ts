// The warped delay line of dsp/warped-prediction.ts, on segments. Its taps lie `stride` bytes apart, the block first.
import { energy } from './elementwise';
import { add, all, mul, sub, sumOfLanes } from './lanes';
import { clearBeyond, cutIntoSegments, joinSegments, ROW, rowsFor, rowsRemembered, SEGMENTS } from './segments';

/** Goes on from the rows before `input` and `output`, and gives the output's correlation with `original`. */
function delayRows(input: usize, output: usize, original: usize, count: usize, warping: v128): f64 {
  let a = v128.load(output - ROW);
  let b = v128.load(output - ROW, 16);
  let c = v128.load(output - ROW, 32);
  let d = v128.load(output - ROW, 48);
  let correlation = all(0);
  input -= ROW;
  do {
    a = add(v128.load(input), mul(warping, sub(a, v128.load(input, 64))));
    b = add(v128.load(input, 16), mul(warping, sub(b, v128.load(input, 80))));
    c = add(v128.load(input, 32), mul(warping, sub(c, v128.load(input, 96))));
    d = add(v128.load(input, 48), mul(warping, sub(d, v128.load(input, 112))));
    v128.store(output, a);
    v128.store(output, b, 16);
    v128.store(output, c, 32);
    v128.store(output, d, 48);
    const low = add(mul(a, v128.load(original)), mul(b, v128.load(original, 16)));
    const high = add(mul(c, v128.load(original, 32)), mul(d, v128.load(original, 48)));
    correlation = add(correlation, add(low, high));
    input += ROW;
    output += ROW;
    original += ROW;
  } while (--count);
  return sumOfLanes(correlation);
}

/** Writes the row before the first: each segment follows the one before it. A segment leaves `decay` of its start. */
function handOn(segments: usize, rows: usize, decay: f32): void {
  let last: f32 = 0;
  for (let at = segments - ROW; at < segments; at += 4) {
    store<f32>(at, last);
    last = load<f32>(at + ROW * rows) + decay * last;
  }
}

/** Fills the taps, and writes lags 0 to `order` as 64-bit floats. */
export function warpedAutocorrelation(
  block: usize,
  length: usize,
  taps: usize,
  stride: usize,
  order: usize,
  warping: f32,
  autocorrelation: usize,
): void {
  const rows = rowsFor(length);
  const remembered = rowsRemembered(warping, rows);
  const late = ROW * (rows - remembered);
  const decay = remembered < rows ? <f32>0 : Mathf.pow(warping, <f32>rows);
  store<f64>(autocorrelation, energy(block, length));
  cutIntoSegments(block, length, taps);
  handOn(taps, rows, 0);
  for (let lag: usize = 1, input = taps; lag <= order; lag++, input += stride) {
    const output = input + stride;
    for (let at = output + late - ROW; at < output + late; at += 16) v128.store(at, all(0));
    delayRows(input + late, output + late, taps, remembered, all(warping));
    handOn(output, rows, decay);
    store<f64>(autocorrelation + 8 * lag, delayRows(input, output, taps, rows, all(warping)));
  }
}

/** Sums the taps, each times its coefficient, and scales the sum. The first coefficient is 1. */
export function sumOfTaps(
  taps: usize,
  stride: usize,
  order: usize,
  coefficients: usize,
  wantedEnergy: f64,
  block: usize,
  length: usize,
): void {
  for (let at = taps; at < taps + ROW * rowsFor(length); at += ROW) {
    let a = v128.load(at);
    let b = v128.load(at, 16);
    let c = v128.load(at, 32);
    let d = v128.load(at, 48);
    let lag: usize = 1;
    let row = at;
    do {
      const coefficient = v128.load32_splat(coefficients + 4 * lag);
      row += stride;
      a = add(a, mul(coefficient, v128.load(row)));
      b = add(b, mul(coefficient, v128.load(row, 16)));
      c = add(c, mul(coefficient, v128.load(row, 32)));
      d = add(d, mul(coefficient, v128.load(row, 48)));
    } while (++lag <= order);
    v128.store(at, a);
    v128.store(at, b, 16);
    v128.store(at, c, 32);
    v128.store(at, d, 48);
  }
  clearBeyond(taps, length);
  const energyNow = energy(taps, SEGMENTS * rowsFor(length));
  joinSegments(taps, length, energyNow > 0 ? <f32>Math.sqrt(wantedEnergy / energyNow) : 0, block);
}
