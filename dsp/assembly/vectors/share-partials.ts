// The sharing of dsp/share-partials.ts. Ten candidates have 5,120 places in combinations, but only a few hundred different
// patterns. A member's pattern is the lesser of its claim, which depends on which of its harmonics are shared, and of what
// lower members have left. So its combinations are sorted into classes, and the arithmetic is done once for each class.
// Sets of members and of harmonics are bits, and the tables hold 16-bit numbers of rows.
import { placeAmong } from './joint-search';

/** Bytes of a row of 16 floats, or of 16 places. */
const ROW: usize = 64;
const MOST_MEMBERS: usize = 14;
const MOST_SETS: usize = 1 << 14;
const MOST_PATTERNS: usize = 1 << 14;
const MOST_LEFTOVERS: usize = 1 << 13;
const MOST_PAIRS: usize = 1 << 19;

/** For each member and each other one, which of its harmonics the other has too. */
const common = memory.data(2 * 16 * 16, 16);
/** For each member, itself and those that bear on its pattern: its neighbours, and all that bear on a lower one. */
const bearing = memory.data(2 * 16, 16);

let patterns: usize = 0;
let claims: usize = 0;
let leftovers: usize = 0;
/** What each pair of classes turns into, or 0 while that is not worked out. */
let pairs: usize = 0;
/** By member, then by set. */
let rowAt: usize = 0;
/** By set, for the member in hand. */
let claimAt: usize = 0;
let leftoverAt: usize = 0;
/** For each claim its shared harmonics; later, for each kind of row an example. */
let classes: usize = 0;
let kindOf: usize = 0;
let firstRows: usize = 0;
let count: usize = 0;
let harmonics: usize = 0;
let patternCount: usize = 0;
let claimCount: usize = 0;
let leftoverCount: usize = 0;

function get(table: usize, at: usize): usize {
  return <usize>load<u16>(table + 2 * at);
}

function put(table: usize, at: usize, value: usize): void {
  store<u16>(table + 2 * at, <u16>value);
}

function bitOf(at: usize): usize {
  return (<usize>1) << at;
}

function copyRow(from: usize, to: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) v128.store(to + at, v128.load(from + at));
}

/** The harmonics in which two rows differ. */
function differences(first: usize, second: usize): usize {
  let bits: usize = 0;
  for (let at: usize = 0; at < ROW; at += 16) {
    bits |= (<usize>i32x4.bitmask(f32x4.ne(v128.load(first + at), v128.load(second + at)))) << (at >> 2);
  }
  return bits;
}

function findNeighbours(places: usize, member: usize): void {
  let all = bitOf(member);
  for (let other: usize = 0; other < count; other++) {
    let bits: usize = 0;
    for (let harmonic: usize = 0; harmonic < harmonics && other != member; harmonic++) {
      const place = load<i32>(places + ROW * member + 4 * harmonic);
      bits |= (<usize>(placeAmong(place, places + ROW * other) != 0)) << harmonic;
    }
    put(common, 16 * member + other, bits);
    if (bits != 0) all |= other < member ? get(bearing, other) : bitOf(other);
  }
  put(bearing, member, all);
}

function addClaim(amplitudes: usize, shared: usize): void {
  const claim = claims + ROW * claimCount;
  put(classes, claimCount++, shared);
  copyRow(amplitudes, claim);
  for (let alone = ~shared & (bitOf(harmonics) - 1); alone != 0;) {
    const left = ctz(alone);
    alone &= alone - 1;
    const right = min(ctz(alone), harmonics);
    if (right == left + 1) continue;
    const start = <f64>load<f32>(claim + 4 * left);
    const slope = right < harmonics ? (<f64>load<f32>(claim + 4 * right) - start) / <f64>(right - left) : 0;
    for (let at = left + 1; at < right; at++) {
      store<f32>(claim + 4 * at, min(load<f32>(claim + 4 * at), <f32>(start + slope * <f64>(at - left))));
    }
  }
}

/** Each further member doubles the table: it turns every claim into one that shares more. */
function stakeClaims(amplitudes: usize, member: usize): void {
  const others = get(bearing, member) & ~bitOf(member);
  claimCount = 0;
  addClaim(amplitudes, 0);
  put(claimAt, 0, 0);
  for (let rest = others; rest != 0; rest &= rest - 1) {
    const bit = bitOf(ctz(rest));
    const bits = get(common, 16 * member + ctz(rest));
    for (let old: usize = 0, known = claimCount; old < known; old++) {
      const shared = get(classes, old) | bits;
      let next = old;
      if (shared != get(classes, old)) for (next = 0; next < claimCount && get(classes, next) != shared;) next++;
      if (next == claimCount) addClaim(amplitudes, shared);
      put(pairs, old, next);
    }
    const lower = others & (bit - 1);
    let set: usize = 0;
    do {
      put(claimAt, bit | set, get(pairs, get(claimAt, set)));
      set = (set - lower) & lower;
    } while (set != 0);
  }
}

/** Rows of a member that agree in these harmonics are one kind. Gives the number of kinds. */
function sortIntoKinds(member: usize, wanted: usize): usize {
  let kinds: usize = 0;
  for (let row = get(firstRows, member), end = get(firstRows, member + 1); row < end; row++) {
    let kind: usize = 0;
    while (kind < kinds && differences(patterns + ROW * row, patterns + ROW * get(classes, kind)) & wanted) kind++;
    if (kind == kinds) put(classes, kinds++, row);
    put(kindOf, row, kind);
  }
  return kinds;
}

/** In the combinations that have both, subtracts what a lower member took from the peaks in common. */
function takeAway(lower: usize, member: usize): bool {
  const mine = get(common, 16 * member + lower);
  if (mine == 0) return true;
  const theirs = get(common, 16 * lower + member);
  const kinds = sortIntoKinds(lower, theirs);
  if (leftoverCount * kinds > MOST_PAIRS) return false;
  memory.fill(pairs, 0, 2 * leftoverCount * kinds);
  const both = bitOf(lower) | bitOf(member);
  const free = get(bearing, member) & ~both;
  const theirRows = rowAt + ((2 * lower) << count);
  const theirBearing = get(bearing, lower);
  let others: usize = 0;
  do {
    const set = others | both;
    const old = get(leftoverAt, set);
    const row = get(theirRows, set & theirBearing);
    const pair = old * kinds + get(kindOf, row);
    if (get(pairs, pair) == 0) {
      if (leftoverCount == MOST_LEFTOVERS) return false;
      const leftover = leftovers + ROW * leftoverCount;
      put(pairs, pair, leftoverCount++);
      copyRow(leftovers + ROW * old, leftover);
      for (let own = mine, other = theirs; own != 0; own &= own - 1, other &= other - 1) {
        const cell = leftover + 4 * ctz(own);
        store<f32>(cell, load<f32>(cell) - load<f32>(patterns + ROW * row + 4 * ctz(other)));
      }
    }
    put(leftoverAt, set, get(pairs, pair));
    others = (others - free) & free;
  } while (others != 0);
  return true;
}

/** Gives the row, counted from 1, for a claim on what is left. A claim that is met in full has one row for all. */
function serve(claim: usize, leftover: usize): usize {
  const pattern = patterns + ROW * patternCount;
  for (let at: usize = 0; at < ROW; at += 16) {
    const left = v128.load(leftovers + ROW * leftover + at);
    v128.store(pattern + at, f32x4.pmin(v128.load(claims + ROW * claim + at), left));
  }
  if (differences(pattern, claims + ROW * claim) != 0) return ++patternCount;
  if (get(pairs, claim) == 0) put(pairs, claim, ++patternCount);
  return get(pairs, claim);
}

/** Gives the member a row in each of its combinations, starting with the one in which it is alone. */
function settle(member: usize): bool {
  if (claimCount * leftoverCount > MOST_PAIRS) return false;
  memory.fill(pairs, 0, 2 * claimCount * leftoverCount);
  const free = get(bearing, member) & ~bitOf(member);
  const rows = rowAt + ((2 * member) << count);
  let others: usize = 0;
  do {
    const set = others | bitOf(member);
    const pair = get(leftoverAt, set) * claimCount + get(claimAt, others);
    if (get(pairs, pair) == 0) {
      if (patternCount == MOST_PATTERNS) return false;
      put(pairs, pair, serve(get(claimAt, others), get(leftoverAt, set)));
    }
    put(rows, set, get(pairs, pair) - 1);
    others = (others - free) & free;
  } while (others != 0);
  return true;
}

/** They take 3.6 MB. */
function layOutTables(work: usize): void {
  patterns = work;
  claims = patterns + ROW * MOST_PATTERNS;
  leftovers = claims + ROW * (MOST_SETS / 2);
  pairs = leftovers + ROW * MOST_LEFTOVERS;
  rowAt = pairs + 2 * MOST_PAIRS;
  claimAt = rowAt + 2 * MOST_MEMBERS * MOST_SETS;
  leftoverAt = claimAt + 2 * MOST_SETS;
  classes = leftoverAt + 2 * MOST_SETS;
  kindOf = classes + 2 * MOST_PATTERNS;
}

/**
 * Gives the number of patterns, which it leaves end to end at `work`, or 0 if its tables are too small for this frame.
 * `amplitudes` and `places` have a row for each member, filled up with 0 and −1. `starts` gets each member's first row.
 */
export function sharePartials(
  amplitudes: usize,
  places: usize,
  members: usize,
  width: usize,
  sets: usize,
  setCount: usize,
  rows: usize,
  starts: usize,
  work: usize,
): usize {
  layOutTables(work);
  firstRows = starts;
  count = members;
  harmonics = width;
  patternCount = 0;
  for (let member: usize = 0; member < count; member++) {
    put(firstRows, member, patternCount);
    findNeighbours(places, member);
    stakeClaims(amplitudes + ROW * member, member);
    copyRow(amplitudes + ROW * member, leftovers);
    leftoverCount = 1;
    memory.fill(leftoverAt, 0, (<usize>2) << count);
    for (let lower: usize = 0; lower < member; lower++) if (!takeAway(lower, member)) return 0;
    if (!settle(member)) return 0;
  }
  for (let at: usize = 0, filled: usize = 0; at < setCount; at++) {
    const set = get(sets, at);
    for (let rest = set; rest != 0; rest &= rest - 1) {
      put(rows, filled++, get(rowAt, (ctz(rest) << count) + (set & get(bearing, ctz(rest)))));
    }
  }
  for (let row: usize = 1; row < patternCount; row++) copyRow(patterns + ROW * row, patterns + 4 * width * row);
  return patternCount;
}
