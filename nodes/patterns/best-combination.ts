import type { Candidate } from '../../dsp/peaks.ts';
import { lowestBit } from '../../dsp/pattern-table.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { candidates, combinations, patterns } from '../ports.ts';
import { needOneColumn, needRows } from './rows.ts';

export default defineNode({
  type: 'best-combination',
  family: 'patterns',
  purpose: 'Chooses the combination with the highest rating.',
  paper: 'Pertusa and Iñesta 2008, under Eq. 5',
  inputs: { combinations: port(combinations, 'Rated.'), salience: port(patterns, 'Of each row.') },
  outputs: { candidates: port(candidates, 'The members of the winner, from low to high.') },
  params: {},
  formats({ formats: { salience }, reject }) {
    needOneColumn({ salience }, reject);
    return {};
  },
  perFrame: () => (inputs) => {
    const { hz, sets, rows, rowCount, salience: ratings } = inputs.combinations;
    if (!ratings) throw new InputError('its combinations are not rated. Put rate-combinations before it.');
    needRows('salience', inputs.salience, rowCount);
    let best = 0;
    for (let at = 1; at < sets.length; at++) {
      // Of equals, the one whose highest notes are lower wins.
      if (ratings[at] > ratings[best] || (ratings[at] === ratings[best] && sets[at] < sets[best])) best = at;
    }
    const winner = ratings[best] > 0 ? sets[best] : 0;
    let firstMember = 0;
    for (let at = 0; at < best; at++) for (let rest = sets[at]; rest > 0; rest &= rest - 1) firstMember++;
    const members: Candidate[] = [];
    for (let rest = winner; rest > 0; rest &= rest - 1) {
      members.push({ hz: hz[lowestBit(rest)], salience: inputs.salience.values[rows[firstMember + members.length]] });
    }
    return { candidates: members };
  },
});
