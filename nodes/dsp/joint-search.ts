// The search over combinations of Pertusa and Iñesta 2008, section 2. A combination is a bit set of candidates.
import type { Candidate, SpectralPeak } from '../ports.ts';
import {
  findHarmonics,
  interpolateShared,
  loudnessOf,
  MISSING,
  sharpnessOf,
  type HarmonicSearch,
} from './harmonic-patterns.ts';

export interface JointSettings extends HarmonicSearch {
  readonly maxCandidates: number;
  /** γ. */
  readonly relativeLoudness: number;
  /** At least 1, which the bound relies on. */
  readonly smoothness: number;
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/**
 * Finds the same winner as trying every combination in full, but rates only those that could win.
 *
 * Loudness minus sharpness grows with every amplitude of a pattern, and lower notes only take amplitude away. So a
 * candidate is worth at most what it would be if it were served first, and that depends only on which of its harmonics
 * are shared. These bounds are few, and are worked out once a frame.
 */
export class JointSearch {
  readonly #settings: JointSettings;
  readonly #places: Int32Array[];
  /** For each candidate and each combination: the bit set of its harmonics that the others have too. */
  readonly #shared: Uint16Array[];
  /** For each candidate and each set of shared harmonics; -1 until it is needed. */
  readonly #memberBounds: Float64Array[];
  readonly #bounds: Float64Array;
  readonly #pattern: Float64Array;
  readonly #saliences: Float64Array;
  #peaks: readonly SpectralPeak[] = [];
  #taken = new Float64Array(0);

  constructor(settings: JointSettings) {
    const { maxCandidates, harmonics } = settings;
    const forEachCandidate = <Table>(create: () => Table): Table[] => Array.from({ length: maxCandidates }, create);
    this.#settings = settings;
    this.#places = forEachCandidate(() => new Int32Array(harmonics));
    this.#shared = forEachCandidate(() => new Uint16Array(2 ** maxCandidates));
    this.#memberBounds = forEachCandidate(() => new Float64Array(2 ** harmonics));
    this.#bounds = new Float64Array(2 ** maxCandidates);
    this.#pattern = new Float64Array(harmonics);
    this.#saliences = new Float64Array(maxCandidates);
  }

  /** `fundamentals` run from low to high, and are at most `maxCandidates`. */
  best(fundamentals: readonly number[], peaks: readonly SpectralPeak[]): Candidate[] {
    const count = fundamentals.length;
    this.#peaks = peaks;
    if (this.#taken.length < peaks.length) this.#taken = new Float64Array(2 * peaks.length);
    fundamentals.forEach((hz, member) => findHarmonics(peaks, hz, this.#settings, this.#places[member]));
    this.#bounds.fill(0, 0, 1 << count);
    for (let member = 0; member < count; member++) this.#addBounds(member, count);

    let winner = 0;
    let highest = 0;
    for (let combination = 1; combination < 1 << count; combination++) {
      if (this.#bounds[combination] <= highest) continue;
      const salience = this.#rate(combination);
      if (salience > highest) [winner, highest] = [combination, salience];
    }
    this.#rate(winner);
    return fundamentals
      .map((hz, member) => ({ hz, salience: this.#saliences[member] }))
      .filter((_, member) => (winner >> member) & 1);
  }

  #harmonicsInCommon(member: number, other: number): number {
    const mine = this.#places[member];
    const theirs = this.#places[other];
    let bits = 0;
    for (let harmonic = 0, at = 0; harmonic < mine.length; harmonic++) {
      if (mine[harmonic] === MISSING) continue;
      while (at < theirs.length - 1 && theirs[at] < mine[harmonic]) at++;
      if (theirs[at] === mine[harmonic]) bits |= 1 << harmonic;
    }
    return bits;
  }

  #addBounds(member: number, count: number): void {
    const shared = this.#shared[member];
    for (let other = 0; other < count; other++) {
      const bits = other === member ? 0 : this.#harmonicsInCommon(member, other);
      for (let rest = 0, size = 1 << other; rest < size; rest++) shared[size + rest] = shared[rest] | bits;
    }
    const known = this.#memberBounds[member].fill(-1);
    const bounds = this.#bounds;
    const bit = 1 << member;
    for (let combination = bit; combination < 1 << count; combination = (combination + 1) | bit) {
      const bits = shared[combination];
      if (known[bits] < 0) {
        const pattern = this.#interpolated(member, bits);
        known[bits] = (loudnessOf(pattern) - sharpnessOf(pattern)) ** 2;
      }
      bounds[combination] += known[bits];
    }
  }

  #interpolated(member: number, shared: number): Float64Array {
    const places = this.#places[member];
    const pattern = this.#pattern;
    for (let harmonic = 0; harmonic < places.length; harmonic++) {
      pattern[harmonic] = places[harmonic] === MISSING ? 0 : this.#peaks[places[harmonic]].amplitude;
    }
    interpolateShared(pattern, shared);
    return pattern;
  }

  /** Eq. 5, or 0 if a member is too quiet. */
  #rate(combination: number): number {
    const { smoothness, relativeLoudness } = this.#settings;
    const taken = this.#taken.fill(0, 0, this.#peaks.length);
    let total = 0;
    let quietest = Infinity;
    let loudest = 0;
    for (let rest = combination; rest > 0; rest &= rest - 1) {
      const member = lowestBit(rest);
      const shared = this.#shared[member][combination];
      const pattern = this.#interpolated(member, shared);
      for (let bits = shared; bits > 0; bits &= bits - 1) {
        const harmonic = lowestBit(bits);
        const place = this.#places[member][harmonic];
        pattern[harmonic] = Math.max(0, Math.min(pattern[harmonic], this.#peaks[place].amplitude - taken[place]));
        taken[place] += pattern[harmonic];
      }
      const loudness = loudnessOf(pattern);
      quietest = Math.min(quietest, loudness);
      loudest = Math.max(loudest, loudness);
      if (quietest <= 0 || quietest < relativeLoudness * loudest) return 0;
      const smooth = 1 - sharpnessOf(pattern) / loudness;
      this.#saliences[member] = loudness * (smoothness === 1 ? smooth : smooth ** smoothness);
      total += this.#saliences[member] ** 2;
    }
    return total;
  }
}
