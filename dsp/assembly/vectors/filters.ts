// Second-order Butterworth sections. A section's state is the sum and the double sum of its high-passed signal. In
// 32-bit floats this form stays exact at a low cut-off, where the direct form loses half its digits.
import { add, all, mul, sub } from './lanes';
import { clearBeyond, cutIntoSegments, joinSegments, ROW, rowsFor, rowsRemembered, SEGMENTS } from './segments';

/** A row of sums, and a row of double sums. */
const states = memory.data(2 * 64, 64);

/** What a run of the filter writes. As type arguments, these give each kind a loop without branches. */
class Nothing {}
class HighPass {}
class LowPass {}

/** Takes four samples through the section, and gives the new sum. */
function advance<Output>(samples: usize, sum: v128, doubleSum: v128, damping: v128, stiffness: v128): v128 {
  const high = sub(sub(v128.load(samples), mul(stiffness, doubleSum)), mul(damping, sum));
  if (idof<Output>() == idof<HighPass>()) v128.store(samples, high);
  if (idof<Output>() == idof<LowPass>()) v128.store(samples, add(high, mul(all(4), add(doubleSum, sum))));
  return add(sum, high);
}

/** Filters `count` rows in place, from the segments' `states`, and leaves their new states there. */
function filterRows<Output>(row: usize, count: usize, step: isize, damping: v128, stiffness: v128): void {
  let sum0 = v128.load(states);
  let sum1 = v128.load(states, 16);
  let sum2 = v128.load(states, 32);
  let sum3 = v128.load(states, 48);
  let double0 = v128.load(states, 64);
  let double1 = v128.load(states, 80);
  let double2 = v128.load(states, 96);
  let double3 = v128.load(states, 112);
  do {
    const next0 = advance<Output>(row, sum0, double0, damping, stiffness);
    const next1 = advance<Output>(row + 16, sum1, double1, damping, stiffness);
    const next2 = advance<Output>(row + 32, sum2, double2, damping, stiffness);
    const next3 = advance<Output>(row + 48, sum3, double3, damping, stiffness);
    double0 = add(double0, sum0);
    double1 = add(double1, sum1);
    double2 = add(double2, sum2);
    double3 = add(double3, sum3);
    sum0 = next0;
    sum1 = next1;
    sum2 = next2;
    sum3 = next3;
    row += step;
  } while (--count);
  v128.store(states, sum0);
  v128.store(states, sum1, 16);
  v128.store(states, sum2, 32);
  v128.store(states, sum3, 48);
  v128.store(states, double0, 64);
  v128.store(states, double1, 80);
  v128.store(states, double2, 96);
  v128.store(states, double3, 112);
}

/** Turns the states in which the segments end, from rest, into those in which they truly start. */
function handOn(rows: usize, isForwards: bool, damping: f64, stiffness: f64): void {
  // What a segment of zeros makes of a state is a power of the step's matrix M, and so equals own · M + rest.
  const trace = 2 - damping;
  const determinant = 1 - damping + stiffness;
  let own: f64 = 0;
  let rest: f64 = 1;
  for (let bit = (<usize>1) << (31 - clz(rows)); bit != 0; bit >>= 1) {
    const squared = own * own;
    own = trace * squared + 2 * own * rest;
    rest = rest * rest - determinant * squared;
    if (rows & bit) {
      const before = own;
      own = trace * own + rest;
      rest = -determinant * before;
    }
  }
  let sum: f64 = 0;
  let doubleSum: f64 = 0;
  for (let segment: usize = 0; segment < SEGMENTS; segment++) {
    const at = states + 4 * (isForwards ? segment : SEGMENTS - 1 - segment);
    const nextSum = load<f32>(at) + (own * (1 - damping) + rest) * sum - own * stiffness * doubleSum;
    const nextDouble = load<f32>(at, ROW) + own * sum + (own + rest) * doubleSum;
    store<f32>(at, <f32>sum);
    store<f32>(at, <f32>doubleSum, ROW);
    sum = nextSum;
    doubleSum = nextDouble;
  }
}

/** `section` holds b0, b1, a1 and a2 as 64-bit floats. Gives the gain that is still to be applied. */
function filter(segments: usize, rows: usize, isForwards: bool, section: usize): f64 {
  const b1 = load<f64>(section, 8);
  if (b1 == 0) return 1;
  const a1 = load<f64>(section, 16);
  const a2 = load<f64>(section, 24);
  const damping = <f32>(2 + a1);
  const stiffness = <f32>(1 + a1 + a2);
  const first = isForwards ? segments : segments + ROW * (rows - 1);
  const step: isize = isForwards ? ROW : -ROW;
  const remembered = rowsRemembered(Math.sqrt(a2), rows);
  const late = first + (rows - remembered) * step;
  for (let at: usize = 0; at < 2 * ROW; at += 16) v128.store(states + at, all(0));
  filterRows<Nothing>(late, remembered, step, all(damping), all(stiffness));
  handOn(rows, isForwards, damping, stiffness);
  if (b1 < 0) filterRows<HighPass>(first, rows, step, all(damping), all(stiffness));
  else filterRows<LowPass>(first, rows, step, all(damping), all(stiffness));
  return load<f64>(section);
}

export function filterZeroPhase(block: usize, length: usize, sections: usize, spare: usize): void {
  const rows = rowsFor(length);
  cutIntoSegments(block, length, spare);
  const gain = filter(spare, rows, true, sections) * filter(spare, rows, true, sections + 32);
  clearBeyond(spare, length);
  filter(spare, rows, false, sections);
  filter(spare, rows, false, sections + 32);
  joinSegments(spare, length, <f32>(gain * gain), block);
}
