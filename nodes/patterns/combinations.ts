import type { Combinations } from '../../dsp/pattern-table.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { combinations, patterns } from '../ports.ts';
import { rowSums } from './rows.ts';

/**
 * Every bit set of `count` candidates that has from 1 to `maxNotes` members, and those members. They go by size, because
 * a loop over the members is much quicker while its length stays the same.
 */
function subsetsOf(count: number, maxNotes: number): Pick<Combinations, 'sets' | 'rows'> {
  const members = [...Array(count).keys()];
  const subsets = Array.from({ length: 1 << count }, (_, set) => ({
    set,
    rows: members.filter((at) => (set >> at) & 1),
  }))
    .filter(({ rows }) => rows.length > 0 && rows.length <= maxNotes)
    .sort((a, b) => a.rows.length - b.rows.length);
  return {
    sets: Uint16Array.from(subsets, ({ set }) => set),
    rows: Uint16Array.from(subsets.flatMap(({ rows }) => rows)),
  };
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
      const keptRows = new Uint32Array(rows.length);
      for (let at = 0; at < rows.length; at++) keptRows[at] = kept[rows[at]];
      return { combinations: { hz, sets, rows: keptRows, rowCount } };
    };
  },
});
