// The search over combinations of Pertusa and Iñesta 2008, section 2. A combination is a bit set of candidates.
import {
  findHarmonics,
  harmonicsInCommon,
  interpolateShared,
  loudnessOf,
  MISSING,
  sharpnessOf,
  type HarmonicSearch,
} from './harmonic-patterns.ts';
import { lowestBit } from './pattern-table.ts';
import type { Candidate, SpectralPeak } from './peaks.ts';

export interface JointSettings extends HarmonicSearch {
  readonly maxCandidates: number;
  /** γ. */
  readonly relativeLoudness: number;
  /** At least 1, which the bound relies on. */
  readonly smoothness: number;
}

/** A candidate's pattern for one set of shared harmonics, if no lower candidate takes anything from it. */
interface Claim {
  readonly pattern: Float64Array;
  /** A bit set of harmonics. */
  shared: number;
  loudness: number;
  sharpness: number;
}

interface Member {
  readonly places: Int32Array;
  readonly amplitudes: Float64Array;
  /** Kept from frame to frame, for their buffers. */
  readonly claims: Claim[];
  /** For each combination, which of the claims holds. */
  readonly claimAt: Uint16Array;
  salience: number;
}

const boundOf = ({ loudness, sharpness }: Claim): number => (loudness - sharpness) * (loudness - sharpness);

function stakeClaim({ claims, amplitudes }: Member, at: number, shared: number): void {
  const claim = (claims[at] ??= { pattern: new Float64Array(amplitudes.length), shared, loudness: 0, sharpness: 0 });
  claim.pattern.set(amplitudes);
  interpolateShared(claim.pattern, shared);
  claim.shared = shared;
  claim.loudness = loudnessOf(claim.pattern);
  claim.sharpness = sharpnessOf(claim.pattern);
}

/**
 * Finds the same winner as trying every combination in full, but rates only those that could win.
 *
 * Loudness minus sharpness grows with every amplitude of a pattern, and lower notes only take amplitude away. So a
 * candidate is worth at most its claim, which depends only on which of its harmonics are shared. A frame has few
 * different claims, and each is worked out once.
 */
export class JointSearch {
  readonly #settings: JointSettings;
  readonly #members: Member[];
  /** For each combination, the sum of what its claims are worth. */
  readonly #bounds: Float64Array;
  readonly #pattern: Float64Array;
  /** For each peak, how much of it the members served so far have taken. */
  #taken = new Float64Array(0);

  constructor(settings: JointSettings) {
    const { maxCandidates, harmonics } = settings;
    this.#settings = settings;
    this.#members = Array.from({ length: maxCandidates }, () => ({
      places: new Int32Array(harmonics),
      amplitudes: new Float64Array(harmonics),
      claims: [],
      claimAt: new Uint16Array(2 ** maxCandidates),
      salience: 0,
    }));
    this.#bounds = new Float64Array(2 ** maxCandidates);
    this.#pattern = new Float64Array(harmonics);
  }

  /** `fundamentals` run from low to high, and are at most `maxCandidates`. */
  best(fundamentals: readonly number[], peaks: readonly SpectralPeak[]): Candidate[] {
    const count = fundamentals.length;
    if (this.#taken.length < peaks.length) this.#taken = new Float64Array(2 * peaks.length);
    for (let at = 0; at < count; at++) {
      const { places, amplitudes } = this.#members[at];
      findHarmonics(peaks, fundamentals[at], this.#settings, places);
      for (let harmonic = 0; harmonic < places.length; harmonic++) {
        amplitudes[harmonic] = places[harmonic] === MISSING ? 0 : peaks[places[harmonic]].amplitude;
      }
    }
    this.#bounds.fill(0, 0, 1 << count);
    for (let at = 0; at < count; at++) this.#addClaims(at, count);
    const winner = this.#winner(count);
    this.#rate(winner, 0);
    return fundamentals
      .map((hz, at) => ({ hz, salience: this.#members[at].salience }))
      .filter((_, at) => (winner >> at) & 1);
  }

  #addClaims(at: number, count: number): void {
    const member = this.#members[at];
    const { claims, claimAt } = member;
    let known = 1;
    stakeClaim(member, 0, 0);
    // Each further candidate doubles the table: it turns every claim into one that shares more.
    for (let other = 0; other < count; other++) {
      const size = 1 << other;
      const bits = other === at ? 0 : harmonicsInCommon(member.places, this.#members[other].places);
      if (bits === 0) {
        claimAt.copyWithin(size, 0, size);
        continue;
      }
      const successors: number[] = [];
      for (let old = 0, oldCount = known; old < oldCount; old++) {
        const shared = claims[old].shared | bits;
        let next = 0;
        while (next < known && claims[next].shared !== shared) next++;
        if (next === known) stakeClaim(member, known++, shared);
        successors.push(next);
      }
      for (let rest = 0; rest < size; rest++) claimAt[size + rest] = successors[claimAt[rest]];
    }
    const bounds = this.#bounds;
    const bit = 1 << at;
    for (let combination = bit; combination < 1 << count; combination = (combination + 1) | bit) {
      bounds[combination] += boundOf(claims[claimAt[combination]]);
    }
  }

  #winner(count: number): number {
    const bounds = this.#bounds;
    let winner = 0;
    let highest = 0;
    for (let combination = 1; combination < 1 << count; combination++) {
      if (bounds[combination] <= highest) continue;
      const salience = this.#rate(combination, highest);
      if (salience <= highest) continue;
      winner = combination;
      highest = salience;
    }
    return winner;
  }

  /** Eq. 5, or 0 if a member is too quiet or as soon as it is clear that the sum falls short of `rival`. */
  #rate(combination: number, rival: number): number {
    const { smoothness, relativeLoudness } = this.#settings;
    const taken = this.#taken;
    const pattern = this.#pattern;
    let boundOfRest = this.#bounds[combination];
    let total = 0;
    let quietest = Infinity;
    let loudest = 0;
    let served = 0;
    let isValid = true;
    for (let rest = combination; rest > 0 && isValid; rest &= rest - 1) {
      const member = this.#members[lowestBit(rest)];
      const claim = member.claims[member.claimAt[combination]];
      let { loudness, sharpness } = claim;
      let isCut = false;
      for (let bits = claim.shared; bits > 0; bits &= bits - 1) {
        const harmonic = lowestBit(bits);
        const place = member.places[harmonic];
        const left = member.amplitudes[harmonic] - taken[place];
        taken[place] += Math.min(left, claim.pattern[harmonic]);
        if (left >= claim.pattern[harmonic]) continue;
        if (!isCut) for (let at = 0; at < pattern.length; at++) pattern[at] = claim.pattern[at];
        pattern[harmonic] = Math.max(0, left);
        isCut = true;
      }
      if (isCut) {
        loudness = loudnessOf(pattern);
        sharpness = sharpnessOf(pattern);
      }
      served |= rest & -rest;
      quietest = Math.min(quietest, loudness);
      loudest = Math.max(loudest, loudness);
      member.salience = smoothness === 1 ? loudness - sharpness : loudness * (1 - sharpness / loudness) ** smoothness;
      total += member.salience * member.salience;
      boundOfRest -= boundOf(claim);
      isValid = quietest > 0 && quietest >= relativeLoudness * loudest && total + boundOfRest >= rival;
    }
    this.#giveBack(served, combination);
    return isValid ? total : 0;
  }

  #giveBack(served: number, combination: number): void {
    for (let rest = served; rest > 0; rest &= rest - 1) {
      const { claims, claimAt, places } = this.#members[lowestBit(rest)];
      for (let bits = claims[claimAt[combination]].shared; bits > 0; bits &= bits - 1) {
        this.#taken[places[lowestBit(bits)]] = 0;
      }
    }
  }
}

export function createJointSearch(settings: JointSettings): JointSearch['best'] {
  const search = new JointSearch(settings);
  return (fundamentals, peaks) => search.best(fundamentals, peaks);
}
