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

/** The first place of the highest value from `first` to `last`. */
export function placeOfHighest(values: usize, first: i32, last: i32): i32 {
  let heights = all(-Infinity);
  let places = i32x4.splat(first);
  let lanes = i32x4.add(places, i32x4(0, 1, 2, 3));
  for (let at = first; at <= last; at += 4, lanes = i32x4.add(lanes, i32x4.splat(4))) {
    const inRange = i32x4.gt_s(i32x4.splat(last + 1), lanes);
    const next = v128.bitselect(v128.load(values + 4 * at), all(-Infinity), inRange);
    places = i32x4.max_s(places, v128.and(lanes, f32x4.gt(next, heights)));
    heights = f32x4.pmax(heights, next);
  }
  let highest = f32x4.pmax(heights, v128.shuffle<f32>(heights, heights, 2, 3, 0, 1));
  highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 1, 0, 3, 2));
  places = v128.or(places, f32x4.lt(heights, highest));
  places = i32x4.min_u(places, v128.shuffle<f32>(places, places, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.min_u(places, v128.shuffle<f32>(places, places, 1, 0, 3, 2)), 0);
}

/** Counts the peaks of a series, and stores the sums of their heights and of their periods as 64-bit floats. */
export function summariseSeries(values: usize, maxLag: i32, base: i32, radius: i32, into: usize): i32 {
  const multiples = <i32>Math.floor(<f64>maxLag / base + 0.5);
  let count = 1;
  let heights = <f64>load<f32>(values + 4 * base);
  let periods = <f64>base;
  for (let multiple = 2, previous = base; multiple <= multiples && previous + base <= maxLag; multiple++) {
    const expected = previous + base;
    previous = placeOfHighest(values, max(previous + 1, expected - radius), min(maxLag, expected + radius));
    const height = load<f32>(values + 4 * previous);
    const counts = (<i32>(abs(previous - expected) < radius)) & (<i32>(height > 0));
    count += counts;
    heights += <f64>counts * height;
    periods += <f64>(counts * previous) / multiple;
  }
  store<f64>(into, heights);
  store<f64>(into, periods, 8);
  return count;
}
