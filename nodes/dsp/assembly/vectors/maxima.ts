import { all } from './lanes';

export function maximum(values: usize, length: usize): f32 {
  const lowest = all(-Infinity);
  v128.store(values + 4 * length, lowest);
  v128.store(values + 4 * length, lowest, 16);
  let first = lowest;
  let second = lowest;
  for (let at = values; at < values + 4 * length; at += 32) {
    first = f32x4.pmax(first, v128.load(at));
    second = f32x4.pmax(second, v128.load(at, 16));
  }
  const most = f32x4.pmax(first, second);
  return max(
    max(f32x4.extract_lane(most, 0), f32x4.extract_lane(most, 1)),
    max(f32x4.extract_lane(most, 2), f32x4.extract_lane(most, 3)),
  );
}

/** Lists the places from `first` to `last` of the local maxima above `threshold`, and tells how many there are. */
export function findMaxima(values: usize, first: i32, last: i32, threshold: f64, places: usize): i32 {
  // The float at or below the threshold, so that rounding it changes no comparison.
  let limit = <f32>threshold;
  if (limit > threshold) limit = reinterpret<f32>(reinterpret<i32>(limit) + (limit > 0 ? -1 : 1));
  let count = 0;
  for (let start = first; start <= last; start += 32) {
    let bits = 0;
    for (let lane = 0; lane < 32; lane += 4) {
      const before = values + 4 * (start + lane - 1);
      const middle = v128.load(before, 4);
      const rises = f32x4.gt(middle, f32x4.pmax(v128.load(before), all(limit)));
      bits |= i32x4.bitmask(v128.and(rises, f32x4.ge(middle, v128.load(before, 8)))) << lane;
    }
    if (last - start < 31) bits &= (2 << (last - start)) - 1;
    for (; bits != 0; bits &= bits - 1) store<i32>(places + 4 * count++, start + ctz(bits));
  }
  return count;
}
