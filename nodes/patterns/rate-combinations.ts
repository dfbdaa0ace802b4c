import { CombinationRater } from '../../dsp/rate-combinations.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { combinations, patterns } from '../ports.ts';
import { needOneColumn, needRows } from './rows.ts';

export default defineNode({
  type: 'rate-combinations',
  family: 'patterns',
  purpose: 'Rates each combination by the saliences of its members. Its probe shows the ranking.',
  paper: 'Pertusa and Iñesta 2008, Eq. 5',
  equation: 'S = Σc (l(c) · σ(c))², or 0 if some l(c) < γ·L',
  latex: String.raw`S = \sum_c (l(c) \, \sigma(c))^2 \\ \text{or } 0 \text{ if some } l(c) < \gamma L`,
  inputs: {
    combinations: port(combinations, 'With each member’s row.'),
    salience: port(patterns, 'Of each row (l · σ). Below 0 counts as 0.'),
    loudness: port(patterns, 'Of each row (l).'),
  },
  outputs: { combinations: port(combinations, 'The same, rated.') },
  params: {
    relativeLoudness: param.number({
      description: 'The share of the loudest member’s loudness that each must reach (γ).',
      default: 0.1,
      min: 0,
      max: 1,
      tooLow: 'Leftover partials become notes.',
      tooHigh: 'Quiet notes beside loud ones are lost.',
    }),
  },
  formats({ formats: { salience, loudness }, reject }) {
    needOneColumn({ salience, loudness }, reject);
    return {};
  },
  perFrame({ params }) {
    const rater = new CombinationRater(params.relativeLoudness);
    return ({ combinations: table, salience, loudness }) => {
      needRows('salience', salience, table.rowCount);
      needRows('loudness', loudness, table.rowCount);
      return { combinations: { ...table, salience: rater.rate(table, salience.values, loudness.values) } };
    };
  },
});
