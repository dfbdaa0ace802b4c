// The inner sums of dsp/deviations.ts, for four values of β at a time.
import { add, all, mul, sub } from './lanes';
import { placeOfHighest } from './maxima';
import { exp2 } from './powers';

/**
 * Each harmonic's row of `table` has its lowest and highest ratio in a first vector, and then `scales` and `expected`,
 * a vector of each in turn. For each peak, this stores the highest sum and the number of its β.
 */
export function rateDeviations(
  frequencies: usize,
  measured: usize,
  peaks: usize,
  table: usize,
  harmonics: usize,
  steps: i32,
  centre: f32,
  reach: f32,
  sums: usize,
  into: usize,
): void {
  const bytes = <usize>((steps + 3) >> 2) * 16;
  const rowBytes = bytes * 2 + 16;
  const end = peaks * 4;
  // As the candidates rise, so does the first peak in reach of each harmonic, which is kept in its row.
  for (let own: usize = 0; own < end; own += 4, into += 8) {
    const hz = load<f32>(frequencies + own);
    for (let step: usize = 0; step < bytes; step += 16) v128.store(sums + step, all(0));
    for (let row = table; row < table + harmonics * rowBytes; row += rowBytes) {
      let at = load<usize>(row, 8);
      while (at < end && load<f32>(frequencies + at) < load<f32>(row) * hz) at += 4;
      store<usize>(row, at, 8);
      for (; at < end && load<f32>(frequencies + at) <= load<f32>(row, 4) * hz; at += 4) {
        const ratio = all(load<f32>(frequencies + at) / hz);
        const cents = v128.load32_splat(measured + at);
        for (let step: usize = 0; step < bytes; step += 16) {
          const distance = sub(mul(ratio, v128.load(row + 2 * step, 16)), all(centre));
          const square = mul(distance, distance);
          const weight = v128.and(mul(cents, v128.load(row + 2 * step, 32)), f32x4.lt(square, all(reach * reach)));
          const gaussian = exp2(mul(square, all(<f32>(-0.5 * Math.LOG2E))));
          v128.store(sums + step, add(v128.load(sums + step), mul(weight, gaussian)));
        }
      }
    }
    const best = placeOfHighest(sums, 0, steps - 1);
    store<f32>(into, load<f32>(sums + 4 * best));
    store<f32>(into, <f32>best, 4);
  }
}
