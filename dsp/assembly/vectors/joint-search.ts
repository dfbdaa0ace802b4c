// The search of dsp/joint-search.ts, which explains it, on flat tables of 64-bit floats.

/** Bytes of one member's 16 amplitudes, and of a pattern. */
const ROW: usize = 128;
/** A claim is a pattern, and then these fields. */
const CLAIM: usize = ROW + 32;
const LOUDNESS: usize = ROW;
const SHARPNESS: usize = ROW + 8;
const BOUND: usize = ROW + 16;
const SHARED: usize = ROW + 24;
const GAUSSIAN_SIDE = 0.21;

/** For each member and harmonic: the offset in `taken` of its peak, which is that of the lowest member to have it. */
const cells = memory.data(16 * 128, 16);
const taken = memory.data(16 * 128, 16);
const scratch = memory.data(160, 16);

let amplitudes: usize = 0;
let harmonics: usize = 0;
/** For each member and combination, the address of the claim that holds. */
let claimTable: usize = 0;
let count: usize = 0;

function measure(claim: usize): void {
  let loudness: f64 = 0;
  let curvature: f64 = 0;
  let previous: f64 = 0;
  let current = load<f64>(claim);
  for (let at: usize = 1; at <= harmonics; at++) {
    const next = at < harmonics ? load<f64>(claim + 8 * at) : 0;
    loudness += current;
    curvature += abs(previous + next - 2 * current);
    previous = current;
    current = next;
  }
  store<f64>(claim + LOUDNESS, loudness);
  store<f64>(claim + SHARPNESS, GAUSSIAN_SIDE * curvature);
}

function copyPattern(from: usize, to: usize): void {
  for (let at: usize = 0; at < 8 * harmonics; at += 16) v128.store(to + at, v128.load(from + at));
}

function stakeClaim(claim: usize, member: usize, shared: usize): void {
  copyPattern(amplitudes + ROW * member, claim);
  for (let alone = ~shared & (((<usize>1) << harmonics) - 1); alone != 0;) {
    const left = ctz(alone);
    alone &= alone - 1;
    const right = min(ctz(alone), harmonics);
    if (right == left + 1) continue;
    const start = load<f64>(claim + 8 * left);
    const slope = right < harmonics ? (load<f64>(claim + 8 * right) - start) / <f64>(right - left) : 0;
    for (let at = left + 1; at < right; at++) {
      store<f64>(claim + 8 * at, lesser(load<f64>(claim + 8 * at), start + slope * <f64>(at - left)));
    }
  }
  measure(claim);
  const worth = load<f64>(claim + LOUDNESS) - load<f64>(claim + SHARPNESS);
  store<f64>(claim + BOUND, worth * worth);
  store<usize>(claim + SHARED, shared);
}

/** Unlike `min`, this takes no branch. */
function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** The bit set of where a row of 16 places has this one. A missing place, −1, is nowhere. */
export function placeAmong(place: i32, row: usize): i32 {
  const mine = i32x4.splat(place);
  const low = i16x8.narrow_i32x4_s(i32x4.eq(mine, v128.load(row)), i32x4.eq(mine, v128.load(row, 16)));
  const high = i16x8.narrow_i32x4_s(i32x4.eq(mine, v128.load(row, 32)), i32x4.eq(mine, v128.load(row, 48)));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) & ~(place >> 31);
}

/** `places` has a row of 16 integers for each member: the peak of each harmonic, or −1. */
function harmonicsInCommon(places: usize, member: usize, other: usize): usize {
  const theirs = places + other * 64;
  let bits: usize = 0;
  for (let harmonic: usize = 0; harmonic < harmonics; harmonic++) {
    const matches = placeAmong(load<i32>(places + member * 64 + harmonic * 4), theirs);
    if (matches == 0) continue;
    bits |= (<usize>1) << harmonic;
    const cell = cells + ROW * member + harmonic * 8;
    store<usize>(cell, min(load<usize>(cell), ROW * other + <usize>ctz(matches) * 8));
  }
  return bits;
}

/** Stakes a member's claims from `first` on, adds them to the bounds, and gives the end of its claims. */
function addClaims(places: usize, member: usize, first: usize, bounds: usize): usize {
  const claimAt = claimTable + ((member * 4) << count);
  for (let at = ROW * member; at < ROW * (member + 1); at += 8) store<usize>(cells + at, at);
  stakeClaim(first, member, 0);
  store<usize>(claimAt, first);
  let end = first + CLAIM;
  for (let other: usize = 0; other < count; other++) {
    const size = (<usize>4) << other;
    const bits = other == member ? 0 : harmonicsInCommon(places, member, other);
    if (bits == 0) {
      memory.copy(claimAt + size, claimAt, size);
      continue;
    }
    // The field after SHARED holds what each claim turns into.
    for (let old = first, oldEnd = end; old < oldEnd; old += CLAIM) {
      const shared = load<usize>(old + SHARED) | bits;
      let next = first;
      while (next < end && load<usize>(next + SHARED) != shared) next += CLAIM;
      if (next == end) {
        stakeClaim(end, member, shared);
        end += CLAIM;
      }
      store<usize>(old + SHARED + 4, next);
    }
    for (let at = claimAt; at < claimAt + size; at += 4)
      store<usize>(at + size, load<usize>(load<usize>(at) + SHARED + 4));
  }
  const bit = (<usize>1) << member;
  for (let combination = bit; combination < (<usize>1) << count; combination = (combination + 1) | bit) {
    const bound = load<f64>(load<usize>(claimAt + 4 * combination) + BOUND);
    store<f64>(bounds + 8 * combination, load<f64>(bounds + 8 * combination) + bound);
  }
  return end;
}

/** Takes a member's part of its shared peaks, and gives its pattern: the claim itself if enough was left. */
function serve(member: usize, claim: usize): usize {
  let isCut = 0;
  copyPattern(claim, scratch);
  for (let bits = load<usize>(claim + SHARED); bits != 0; bits &= bits - 1) {
    const at = ctz(bits) * 8;
    const cell = taken + load<usize>(cells + ROW * member + at);
    const left = load<f64>(amplitudes + ROW * member + at) - load<f64>(cell);
    const part = lesser(left, load<f64>(claim + at));
    isCut |= <i32>(left < load<f64>(claim + at));
    store<f64>(cell, load<f64>(cell) + part);
    store<f64>(scratch + at, -lesser(0, -part));
  }
  if (!isCut) return claim;
  measure(scratch);
  return scratch;
}

function rate(combination: usize, bound: f64, rival: f64, least: f64, smoothness: f64, saliences: usize): f64 {
  let total: f64 = 0;
  let quietest = Infinity;
  let loudest: f64 = 0;
  memory.fill(taken, 0, ROW * count);
  for (let rest = combination; rest != 0; rest &= rest - 1) {
    const member = ctz(rest);
    const claim = load<usize>(claimTable + 4 * ((member << count) + combination));
    const pattern = serve(member, claim);
    const loudness = load<f64>(pattern + LOUDNESS);
    const sharpness = load<f64>(pattern + SHARPNESS);
    const salience = smoothness == 1 ? loudness - sharpness : loudness * Math.pow(1 - sharpness / loudness, smoothness);
    store<f64>(saliences + 8 * member, salience);
    quietest = lesser(quietest, loudness);
    loudest = -lesser(-loudest, -loudness);
    total += salience * salience;
    bound -= load<f64>(claim + BOUND);
    if (!(quietest > 0 && quietest >= least * loudest && total + bound >= rival)) return 0;
  }
  return total;
}

/** Gives the best combination, and stores its members' saliences. `table` has a row of amplitudes for each member. */
export function searchCombinations(
  table: usize,
  places: usize,
  members: usize,
  patternLength: usize,
  relativeLoudness: f64,
  smoothness: f64,
  work: usize,
  saliences: usize,
): usize {
  amplitudes = table;
  harmonics = patternLength;
  count = members;
  const combinations = (<usize>1) << count;
  const bounds = work;
  claimTable = bounds + 8 * combinations;
  memory.fill(bounds, 0, 8 * combinations);
  let claims = claimTable + 4 * combinations * count;
  for (let member: usize = 0; member < count; member++) claims = addClaims(places, member, claims, bounds);
  let winner: usize = 0;
  let highest: f64 = 0;
  for (let combination: usize = 1; combination < combinations; combination++) {
    const bound = load<f64>(bounds + 8 * combination);
    if (bound <= highest) continue;
    const salience = rate(combination, bound, highest, relativeLoudness, smoothness, saliences);
    if (salience <= highest) continue;
    winner = combination;
    highest = salience;
  }
  rate(winner, load<f64>(bounds + 8 * winner), 0, relativeLoudness, smoothness, saliences);
  return winner;
}
