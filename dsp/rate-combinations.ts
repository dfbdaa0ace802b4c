import type { Combinations } from './pattern-table.ts';

/** Eq. 5 of Pertusa and Iñesta 2008, for every combination of a table. */
export class CombinationRater {
  readonly #relativeLoudness: number;
  #squares = new Float64Array(0);
  /** For each row: its loudness, and the loudness that it asks of the other members. */
  #levels = new Float32Array(0);
  /** The same memory. Floats of 0 or more are ordered like their bits, on which least and most need no branch. */
  #bits = new Int32Array(0);

  constructor(relativeLoudness: number) {
    this.#relativeLoudness = relativeLoudness;
  }

  rate({ sets, rows }: Combinations, salience: Float32Array, loudness: Float32Array): Float64Array {
    if (this.#squares.length < salience.length) {
      this.#squares = new Float64Array(2 * salience.length);
      this.#levels = new Float32Array(4 * salience.length);
      this.#bits = new Int32Array(this.#levels.buffer);
    }
    const squares = this.#squares;
    const levels = this.#levels;
    const bits = this.#bits;
    for (let row = 0; row < salience.length; row++) {
      squares[row] = salience[row] > 0 ? salience[row] * salience[row] : 0;
      levels[2 * row] = loudness[row] > 0 ? loudness[row] : 0;
      levels[2 * row + 1] = this.#relativeLoudness * levels[2 * row];
    }
    const ratings = new Float64Array(sets.length);
    for (let at = 0, member = 0; at < sets.length; at++) {
      let sum = 0;
      let quietest = 0x7fffffff;
      // The least float above 0, so that a silent member rules its combination out.
      let asked = 1;
      for (let rest = sets[at]; rest > 0; rest &= rest - 1) {
        const row = rows[member++];
        const below = (bits[2 * row] - quietest) | 0;
        const short = (asked - bits[2 * row + 1]) | 0;
        quietest = (quietest + (below & (below >> 31))) | 0;
        asked = (asked - (short & (short >> 31))) | 0;
        sum += squares[row];
      }
      ratings[at] = sum * (1 + ((quietest - asked) >> 31));
    }
    return ratings;
  }
}
