import { lowestBit, type Combinations } from '../../dsp/pattern-table.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { combinations, patterns } from '../ports.ts';
import { rowSums } from './rows.ts';

/** Every bit set of `count` candidates that has from 1 to `maxNotes` members, and those members. */
function subsetsOf(count: number, maxNotes: number): Pick<Combinations, 'sets' | 'rows'> {
  const [sets, rows]: number[][] = [[], []];
  for (let set = 1; set < 1 << count; set++) {
    const members: number[] = [];
    for (let rest = set; rest > 0; rest &= rest - 1) members.push(lowestBit(rest));
    if (members.length > maxNotes) continue;
    sets.push(set);
    rows.push(...members);
  }
  return { sets: Uint16Array.from(sets), rows: Uint32Array.from(rows) };
}

export default defineNode({
  type: 'combinations',
  family: 'patterns',
  purpose: 'Lists every combination of the candidates, as one table.',
  paper: 'Pertusa and Iñesta 2008, section 2',
  inputs: { patterns: port(patterns, 'A row for each candidate.') },
  outputs: { combinations: port(combinations, 'Not yet rated.') },
  params: {
    maxCandidates: param.integer({
      description: 'The most candidates that are combined (F). Of more, those with the loudest patterns are taken.',
      default: 10,
      min: 1,
      max: 14,
      tooLow: 'Quiet notes are never tried.',
      tooHigh: 'Each one more doubles the time.',
    }),
    maxNotes: param.integer({
      description: 'The most candidates in one combination.',
      default: 14,
      min: 1,
      max: 14,
      tooLow: 'Chords lose notes.',
      tooHigh: 'Only the rating keeps false pitches out.',
    }),
  },
  perFrame({ params, formats }) {
    const tables: Pick<Combinations, 'sets' | 'rows'>[] = [];
    return ({ patterns: table }) => {
      const rowCount = table.hz.length;
      const count = Math.min(rowCount, params.maxCandidates);
      const { sets, rows } = (tables[count] ??= subsetsOf(count, params.maxNotes));
      if (count === rowCount) return { combinations: { hz: table.hz, sets, rows, rowCount } };
      const loudness = rowSums(table.values, formats.patterns.columns.length);
      const loudest = [...loudness.keys()].sort((a, b) => loudness[b] - loudness[a]);
      const kept = loudest.slice(0, count).sort((a, b) => a - b);
      const hz = Float64Array.from(kept, (row) => table.hz[row]);
      return { combinations: { hz, sets, rows: rows.map((member) => kept[member]), rowCount } };
    };
  },
});
