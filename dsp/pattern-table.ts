// The tables that pass between the stages of Pertusa and Iñesta 2008, section 2.

/** Rows of numbers, each for one fundamental. The rows run from low to high, and a fundamental may have several. */
export interface Patterns {
  /** For each row. */
  readonly hz: Float64Array;
  /** The rows, laid end to end. */
  readonly values: Float32Array;
  /** Until partials are shared out: for each value, which peak it came from, or −1. */
  readonly places?: Int32Array;
}

/** All of a frame's combinations of candidates. */
export interface Combinations {
  /** The candidates, from low to high. */
  readonly hz: Float64Array;
  /** For each combination, its candidates as a bit set. */
  readonly sets: Uint16Array;
  /**
   * The row of the patterns that each member has, for one combination after the other, from its lowest member up.
   * Until partials are shared out, a candidate has the same row in all.
   */
  readonly rows: Uint16Array | Uint32Array;
  /** How many rows those patterns have. */
  readonly rowCount: number;
  /** Once they are rated: for each combination. */
  readonly salience?: Float64Array;
}

export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
