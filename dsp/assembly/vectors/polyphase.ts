import { add, all, highHalves, mul, zipHigh, zipLow } from './lanes';

/** `bytes` is a multiple of 32. Four sums run side by side, so that no addition waits for the one before. */
function dotProduct(samples: usize, weights: usize, bytes: usize): f32 {
  let first = all(0);
  let second = all(0);
  let third = all(0);
  let fourth = all(0);
  const end = samples + bytes;
  if (bytes & 32) {
    first = mul(v128.load(samples), v128.load(weights));
    second = mul(v128.load(samples, 16), v128.load(weights, 16));
    samples += 32;
    weights += 32;
  }
  for (; samples < end; samples += 64, weights += 64) {
    first = add(first, mul(v128.load(samples), v128.load(weights)));
    second = add(second, mul(v128.load(samples, 16), v128.load(weights, 16)));
    third = add(third, mul(v128.load(samples, 32), v128.load(weights, 32)));
    fourth = add(fourth, mul(v128.load(samples, 48), v128.load(weights, 48)));
  }
  const four = add(add(first, second), add(third, fourth));
  const two = add(four, highHalves(four, four));
  return f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1);
}

/** The arguments are those of `Polyphase` in dsp/polyphase.ts. */
export function applyPolyphase(
  samples: usize,
  table: usize,
  taps: usize,
  rows: usize,
  step: usize,
  phases: usize,
  phase: usize,
  into: usize,
  count: usize,
): void {
  const bytes: usize = 4 * taps;
  const wholeStep: usize = 4 * (step / phases);
  const phaseStep = step % phases;
  for (let at = into; at < into + 4 * count; at += 4) {
    const place = (<f64>phase * rows) / phases;
    const row = rows == phases ? phase : <usize>place;
    let sum: f32 = 0;
    let share: f32 = rows == phases ? 1 : <f32>(1 - (place - row));
    // Between two rows, this runs once for each.
    for (let weights = table + row * bytes, left = rows == phases ? 1 : 2; left > 0; left--, weights += bytes) {
      sum += share * dotProduct(samples, weights, bytes);
      share = <f32>1 - share;
    }
    store<f32>(at, sum);
    phase += phaseStep;
    const carries = phase >= phases;
    samples += wholeStep + select<usize>(4, 0, carries);
    phase -= select<usize>(phases, 0, carries);
  }
}

/** Puts a midpoint after each value of an even function. `values` needs room before it for `count` more. */
export function doubleGrid(values: usize, weights: usize, count: usize, into: usize, outputs: usize): void {
  for (let reach: usize = 4; reach < 4 * count; reach += 4) store<f32>(values - reach, load<f32>(values + reach));
  for (let at = into; at < into + 4 * outputs; at += 64, values += 32) {
    let low = all(0);
    let high = all(0);
    // From the outside in, so that the small terms are summed first.
    let left = values - 4 * (count - 1);
    let right = values + 4 * count;
    for (let weight = weights + 4 * (count - 1); left < right; weight -= 4, left += 4, right -= 4) {
      const factor = v128.load32_splat(weight);
      low = add(low, mul(factor, add(v128.load(left), v128.load(right))));
      high = add(high, mul(factor, add(v128.load(left, 16), v128.load(right, 16))));
    }
    v128.store(at, zipLow(v128.load(values), low));
    v128.store(at, zipHigh(v128.load(values), low), 16);
    v128.store(at, zipLow(v128.load(values, 16), high), 32);
    v128.store(at, zipHigh(v128.load(values, 16), high), 48);
  }
}
