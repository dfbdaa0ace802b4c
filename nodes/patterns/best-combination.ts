import type { Candidate } from '../../dsp/peaks.ts';
import { lowestBit } from '../../dsp/pattern-table.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { candidates, combinations, patterns } from '../ports.ts';
import { needOneColumn, needRows } from './rows.ts';

function memberCount(set: number): number {
  const pairs = set - ((set >> 1) & 0x5555);
  const fours = (pairs & 0x3333) + ((pairs >> 2) & 0x3333);
  const eights = (fours + (fours >> 4)) & 0x0f0f;
  return (eights + (eights >> 8)) & 0x1f;
}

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
    let winner = 0;
    let firstMember = 0;
    for (let at = 0, member = 0, highest = 0; at < sets.length; member += memberCount(sets[at++])) {
      if (ratings[at] > highest) [winner, firstMember, highest] = [sets[at], member, ratings[at]];
    }
    const members: Candidate[] = [];
    for (let rest = winner; rest > 0; rest &= rest - 1) {
      members.push({ hz: hz[lowestBit(rest)], salience: inputs.salience.values[rows[firstMember + members.length]] });
    }
    return { candidates: members };
  },
});
