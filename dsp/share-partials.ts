// Shares partials out in every combination of candidates (Pertusa and Iñesta 2008, section 2).
import { harmonicsInCommon, interpolateShared } from './harmonic-patterns.ts';
import { lowestBit, type Combinations, type Patterns } from './pattern-table.ts';

/** Rows of equal length in one buffer, which grows. */
class Rows {
  values = new Float64Array(0);
  count = 0;
  readonly #width: number;

  constructor(width: number) {
    this.#width = width;
  }

  /** Gives the offset of a new row. It may replace `values`. */
  add(): number {
    const offset = this.count++ * this.#width;
    if (offset + this.#width > this.values.length) {
      const larger = new Float64Array(2 * (offset + this.#width));
      larger.set(this.values);
      this.values = larger;
    }
    return offset;
  }
}

/** Gives each different pair of small numbers a result, which is worked out once. */
class PairTable {
  #known = new Int32Array(0);

  /** An entry of 0 is not yet known. */
  cleared(size: number): Int32Array {
    if (this.#known.length < size) this.#known = new Int32Array(2 * size);
    return this.#known.fill(0, 0, size);
  }
}

/**
 * Ten candidates have 5,120 places in combinations, but only a few hundred different patterns. A candidate's pattern is
 * the lesser of its claim, which depends on which of its harmonics are shared, and of what lower members have left. So
 * each candidate's combinations are sorted into classes, step by step, and the arithmetic is done once for each class.
 */
export class PartialSharer {
  readonly #width: number;
  readonly #patterns: Rows;
  readonly #claims: Rows;
  readonly #leftovers: Rows;
  readonly #pairs = new PairTable();
  readonly #pattern: Float64Array;
  /** By candidate, then by bit set. */
  #rowAt = new Int32Array(0);
  /** By bit set, for the candidate in hand. */
  #claimAt = new Int32Array(0);
  #leftoverAt = new Int32Array(0);
  /** Where each candidate's rows begin. */
  readonly #firstRows: number[] = [];

  constructor(harmonics: number) {
    this.#width = harmonics;
    [this.#patterns, this.#claims, this.#leftovers] = [0, 1, 2].map(() => new Rows(harmonics));
    this.#pattern = new Float64Array(harmonics);
  }

  /** `places` and `amplitudes` have a row for each candidate of `combinations`. */
  share(
    places: readonly Int32Array[],
    amplitudes: readonly Float32Array[],
    { hz, sets, rows: unshared }: Combinations,
  ): { patterns: Patterns; combinations: Combinations } {
    const count = hz.length;
    if (this.#rowAt.length < count << count) {
      this.#rowAt = new Int32Array(count << count);
      [this.#claimAt, this.#leftoverAt] = [new Int32Array(1 << count), new Int32Array(1 << count)];
    }
    this.#patterns.count = 0;
    for (let member = 0; member < count; member++) {
      this.#firstRows[member] = this.#patterns.count;
      this.#stakeClaims(member, places, amplitudes[member]);
      this.#leftovers.count = 0;
      this.#leftovers.add();
      this.#leftovers.values.set(amplitudes[member]);
      this.#leftoverAt.fill(0, 0, 1 << count);
      for (let lower = 0; lower < member; lower++) this.#takeAway(lower, member, places);
      this.#settle(member, count);
    }

    const rowAt = this.#rowAt;
    const rows = new Uint32Array(unshared.length);
    for (let at = 0, filled = 0; at < sets.length; at++) {
      const set = sets[at];
      for (let rest = set; rest > 0; rest &= rest - 1) rows[filled++] = rowAt[(lowestBit(rest) << count) + set];
    }
    const rowHz = new Float64Array(this.#patterns.count);
    for (let member = 0; member < count; member++) rowHz.fill(hz[member], this.#firstRows[member]);
    const values = new Float32Array(this.#patterns.values.subarray(0, rowHz.length * this.#width));
    return { patterns: { hz: rowHz, values }, combinations: { hz, sets, rows, rowCount: rowHz.length } };
  }

  /** Each further candidate doubles the table: it turns every claim into one that shares more. */
  #stakeClaims(member: number, places: readonly Int32Array[], amplitudes: Float32Array): void {
    const claimAt = this.#claimAt;
    const shared = [0];
    claimAt[0] = 0;
    for (let other = 0; other < places.length; other++) {
      const size = 1 << other;
      const bits = other === member ? 0 : harmonicsInCommon(places[member], places[other]);
      if (bits === 0) {
        claimAt.copyWithin(size, 0, size);
        continue;
      }
      const successors = this.#pairs.cleared(shared.length);
      for (let old = 0, known = shared.length; old < known; old++) {
        const next = shared.indexOf(shared[old] | bits);
        successors[old] = next < 0 ? shared.push(shared[old] | bits) - 1 : next;
      }
      for (let set = 0; set < size; set++) claimAt[size + set] = successors[claimAt[set]];
    }
    const pattern = this.#pattern;
    this.#claims.count = 0;
    for (const bits of shared) {
      for (let at = 0; at < pattern.length; at++) pattern[at] = amplitudes[at];
      interpolateShared(pattern, bits);
      const offset = this.#claims.add();
      for (let at = 0; at < pattern.length; at++) this.#claims.values[offset + at] = pattern[at];
    }
  }

  /** In the combinations that have both, subtracts what a lower member took from the peaks in common. */
  #takeAway(lower: number, member: number, places: readonly Int32Array[]): void {
    const mine = harmonicsInCommon(places[member], places[lower]);
    if (mine === 0) return;
    const theirs = harmonicsInCommon(places[lower], places[member]);
    const width = this.#width;
    const taken = this.#patterns.values;
    const firstRow = this.#firstRows[lower];

    // Rows of the lower member that agree in those peaks are one kind.
    const kinds: number[] = [];
    const kindOf: number[] = [];
    for (let row = firstRow; row < this.#firstRows[lower + 1]; row++) {
      let kind = 0;
      while (kind < kinds.length && !agreeIn(taken, kinds[kind], row * width, theirs)) kind++;
      if (kind === kinds.length) kinds.push(row * width);
      kindOf.push(kind);
    }

    const leftovers = this.#leftovers;
    const leftoverAt = this.#leftoverAt;
    const rowAt = this.#rowAt;
    const successors = this.#pairs.cleared(leftovers.count * kinds.length);
    const count = places.length;
    const both = (1 << lower) | (1 << member);
    for (let set = both; set < 1 << count; set = (set + 1) | both) {
      const old = leftoverAt[set];
      const kind = kindOf[rowAt[(lower << count) + set] - firstRow];
      const pair = old * kinds.length + kind;
      if (successors[pair] === 0) {
        successors[pair] = leftovers.count;
        const offset = leftovers.add();
        const { values } = leftovers;
        for (let at = 0; at < width; at++) values[offset + at] = values[old * width + at];
        for (let own = mine, other = theirs; own > 0; own &= own - 1, other &= other - 1) {
          values[offset + lowestBit(own)] -= taken[kinds[kind] + lowestBit(other)];
        }
      }
      leftoverAt[set] = successors[pair];
    }
  }

  /** Gives the member a row in each of its combinations. Its first row is that of the member alone. */
  #settle(member: number, count: number): void {
    const width = this.#width;
    const [claimAt, leftoverAt, rowAt] = [this.#claimAt, this.#leftoverAt, this.#rowAt];
    const [claims, leftovers, patterns] = [this.#claims, this.#leftovers.values, this.#patterns];
    const rowOf = this.#pairs.cleared(claims.count * this.#leftovers.count);
    const bit = 1 << member;
    for (let set = bit; set < 1 << count; set = (set + 1) | bit) {
      const claim = claimAt[set];
      let pair = leftoverAt[set] * claims.count + claim;
      if (rowOf[pair] === 0) {
        const [claimed, left, wanted] = [claim * width, leftoverAt[set] * width, pair];
        let isCut = false;
        for (let at = 0; at < width; at++) isCut ||= leftovers[left + at] < claims.values[claimed + at];
        // A claim that is met in full has one row, whatever else is left.
        if (!isCut) pair = claim;
        if (rowOf[pair] === 0) {
          const offset = patterns.add();
          for (let at = 0; at < width; at++) {
            patterns.values[offset + at] = Math.max(0, Math.min(leftovers[left + at], claims.values[claimed + at]));
          }
          rowOf[pair] = patterns.count;
        }
        rowOf[wanted] = rowOf[pair];
      }
      rowAt[(member << count) + set] = rowOf[pair] - 1;
    }
  }
}

function agreeIn(values: Float64Array, first: number, second: number, harmonics: number): boolean {
  for (let rest = harmonics; rest > 0; rest &= rest - 1) {
    if (values[first + lowestBit(rest)] !== values[second + lowestBit(rest)]) return false;
  }
  return true;
}
