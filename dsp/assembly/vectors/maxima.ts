import { all } from './lanes';

function highestLane(a: v128): v128 {
  const pairs = f32x4.pmax(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

export function maximum(values: usize, length: usize): f32 {
  const end = values + 4 * length;
  let most = all(-Infinity);
  for (let at = end; at < end + 64; at += 16) v128.store(at, most);
  do {
    const low = f32x4.pmax(v128.load(values), v128.load(values, 16));
    most = f32x4.pmax(most, f32x4.pmax(low, f32x4.pmax(v128.load(values, 32), v128.load(values, 48))));
  } while ((values += 64) < end);
  return f32x4.extract_lane(highestLane(most), 0);
}

/** Lists the places from `first` to `last` of the local maxima above `threshold`, and tells how many there are. */
export function findMaxima(values: usize, first: i32, last: i32, threshold: f64, places: usize): i32 {
  // The float at or below the threshold, so that rounding it changes no comparison.
  let limit = <f32>threshold;
  if (limit > threshold) limit = reinterpret<f32>(reinterpret<i32>(limit) + (limit > 0 ? -1 : 1));
  let count = 0;
  for (let start = first; start <= last; start += 32) {
    let bits = 0;
    let lane = 0;
    do {
      const before = values + 4 * (start + lane - 1);
      const middle = v128.load(before, 4);
      const rises = f32x4.gt(middle, f32x4.pmax(v128.load(before), all(limit)));
      bits |= i32x4.bitmask(v128.and(rises, f32x4.ge(middle, v128.load(before, 8)))) << lane;
    } while ((lane += 4) < 32);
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
  let at = first;
  do {
    const inRange = i32x4.gt_s(i32x4.splat(last + 1), lanes);
    const next = v128.bitselect(v128.load(values + 4 * at), all(-Infinity), inRange);
    places = i32x4.max_s(places, v128.and(lanes, f32x4.gt(next, heights)));
    heights = f32x4.pmax(heights, next);
    lanes = i32x4.add(lanes, i32x4.splat(4));
  } while ((at += 4) <= last);
  places = v128.or(places, f32x4.lt(heights, highestLane(heights)));
  places = i32x4.min_u(places, v128.shuffle<f32>(places, places, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.min_u(places, v128.shuffle<f32>(places, places, 1, 0, 3, 2)), 0);
}

/** The height of the highest local maximum from `first` to `last`, or −∞. */
export function highestMaximum(values: usize, first: i32, last: i32): f32 {
  let highest = all(-Infinity);
  do {
    const before = values + 4 * (first - 1);
    const middle = v128.load(before, 4);
    const isTop = v128.and(f32x4.gt(middle, v128.load(before)), f32x4.ge(middle, v128.load(before, 8)));
    const inRange = i32x4.gt_s(i32x4.splat(last + 1 - first), i32x4(0, 1, 2, 3));
    highest = f32x4.pmax(highest, v128.bitselect(middle, all(-Infinity), v128.and(isTop, inRange)));
  } while ((first += 4) <= last);
  return f32x4.extract_lane(highestLane(highest), 0);
}
