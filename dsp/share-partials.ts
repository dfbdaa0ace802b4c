// Shares partials out in every combination of candidates (Pertusa and Iñesta 2008, section 2).
import { harmonicsInCommon, interpolateShared } from './harmonic-patterns.ts';
import { lowestBit, type Combinations } from './pattern-table.ts';

/** A candidate's pattern before any sharing. */
export interface Member {
  readonly amplitudes: Float32Array;
  /** Which peak each harmonic is, or −1. */
  readonly places: Int32Array;
}

export interface SharedPatterns {
  /** The rows, laid end to end. Each candidate's lie together, and begin with its unshared pattern. */
  readonly values: Float32Array;
  /** Where each candidate's rows begin. */
  readonly firstRows: ArrayLike<number>;
  readonly rows: Combinations['rows'];
}

/** `members` run from low to high. This twin gives each a row for every combination; the kernel lists equal rows once. */
export function sharePartials(
  members: readonly Member[],
  width: number,
  { sets, rows: unshared }: Pick<Combinations, 'sets' | 'rows'>,
): SharedPatterns {
  const common = members.map((mine) =>
    members.map((other) => (other === mine ? 0 : harmonicsInCommon(mine.places, other.places))),
  );
  const values = new Float32Array((members.length + unshared.length) * width);
  const firstRows: number[] = [];
  let rowCount = 0;
  for (const [member, { amplitudes }] of members.entries()) {
    values.set(amplitudes, rowCount * width);
    firstRows.push(rowCount);
    rowCount += sets.reduce((count, set) => count + ((set >> member) & 1), 1);
  }

  const lastRows = [...firstRows];
  const rows = new Uint32Array(unshared.length);
  const pattern = new Float64Array(width);
  const taken = new Map<number, number>();
  let filled = 0;
  for (const set of sets) {
    taken.clear();
    for (let rest = set; rest > 0; rest &= rest - 1) {
      const member = lowestBit(rest);
      const { amplitudes, places } = members[member];
      const shared = common[member].reduce((all, bits, other) => ((set >> other) & 1 ? all | bits : all), 0);
      pattern.set(amplitudes);
      interpolateShared(pattern, shared);
      for (let bits = shared; bits > 0; bits &= bits - 1) {
        const harmonic = lowestBit(bits);
        const gone = taken.get(places[harmonic]) ?? 0;
        pattern[harmonic] = Math.max(0, Math.min(pattern[harmonic], amplitudes[harmonic] - gone));
        taken.set(places[harmonic], gone + pattern[harmonic]);
      }
      rows[filled++] = ++lastRows[member];
      values.set(pattern, lastRows[member] * width);
    }
  }
  return { values, firstRows, rows };
}
