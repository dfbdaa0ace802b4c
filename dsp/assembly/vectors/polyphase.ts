import { add, all, highHalves, mul } from './lanes';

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
