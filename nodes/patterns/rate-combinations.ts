import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { combinations, patterns } from '../ports.ts';
import { needOneColumn, needRows } from './rows.ts';

export default defineNode({
  type: 'rate-combinations',
  family: 'patterns',
  purpose: 'Rates each combination by the saliences of its members. Its probe shows the ranking.',
  paper: 'Pertusa and Iñesta 2008, Eq. 5',
  equation: 'S = Σc (l(c) · σ(c))², or 0 if some l(c) < γ·L',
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
  perFrame:
    ({ params: { relativeLoudness } }) =>
    (inputs) => {
      const { hz, sets, rows, rowCount } = inputs.combinations;
      needRows('salience', inputs.salience, rowCount);
      needRows('loudness', inputs.loudness, rowCount);
      const worth = inputs.salience.values.map((value) => Math.max(0, value));
      const loudness = inputs.loudness.values;
      const salience = new Float64Array(sets.length);
      for (let at = 0, member = 0; at < sets.length; at++) {
        let sum = 0;
        let quietest = Infinity;
        let loudest = 0;
        for (let rest = sets[at]; rest > 0; rest &= rest - 1) {
          const row = rows[member++];
          sum += worth[row] * worth[row];
          if (loudness[row] < quietest) quietest = loudness[row];
          if (loudness[row] > loudest) loudest = loudness[row];
        }
        if (quietest > 0 && quietest >= relativeLoudness * loudest) salience[at] = sum;
      }
      return { combinations: { hz, sets, rows, rowCount, salience } };
    },
});
