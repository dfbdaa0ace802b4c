import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { patterns } from '../ports.ts';
import { rowSums } from './rows.ts';

export default defineNode({
  type: 'pattern-loudness',
  family: 'patterns',
  purpose: 'Sums each harmonic pattern.',
  paper: 'Pertusa and Iñesta 2008, Eq. 2',
  equation: 'l = Σh p(h)',
  latex: String.raw`l = \sum_h p(h)`,
  inputs: { patterns: port(patterns, 'Harmonic amplitudes.') },
  outputs: { loudness: port(patterns, 'One number for each pattern.') },
  params: {},
  formats: () => ({ loudness: { columns: ['loudness'] } }),
  perFrame:
    ({ formats }) =>
    ({ patterns: { hz, values } }) => ({ loudness: { hz, values: rowSums(values, formats.patterns.columns.length) } }),
});
