import { kernelsFor } from '../../dsp/kernels/index.ts';
import type { Member } from '../../dsp/share-partials.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { combinations, patterns } from '../ports.ts';

export default defineNode({
  type: 'share-partials',
  family: 'patterns',
  purpose: 'In each combination, divides the partials that several candidates have in common.',
  details:
    'The members are served from low to high. Of a shared partial, each takes what its unshared neighbours suggest, ' +
    'by linear interpolation, and leaves the rest. Combinations in which a candidate has the same pattern may point to the same row.',
  paper: 'Pertusa and Iñesta 2008, section 2',
  inputs: {
    patterns: port(patterns, 'A row for each candidate.'),
    combinations: port(combinations, 'Of those candidates.'),
  },
  outputs: {
    patterns: port(patterns, 'Every pattern that a candidate has in some combination. Its first is the unshared one.'),
    combinations: port(combinations, 'The same, with each member’s row among these patterns.'),
  },
  params: {},
  perFrame({ formats }) {
    const width = formats.patterns.columns.length;
    const { sharePartials } = kernelsFor(width);
    return ({ patterns: { hz, values, places }, combinations: table }) => {
      const members: Member[] = [];
      let row = -1;
      for (const fundamental of table.hz) {
        row = hz.indexOf(fundamental, row + 1);
        if (!places || row < 0 || places.length !== values.length) {
          throw new InputError('it needs the patterns from which its combinations were made, before any sharing.');
        }
        const [start, end] = [row * width, (row + 1) * width];
        members.push({ amplitudes: values.subarray(start, end), places: places.subarray(start, end) });
      }
      const shared = sharePartials(members, width, table);
      const rowHz = new Float64Array(shared.values.length / width);
      table.hz.forEach((fundamental, member) => rowHz.fill(fundamental, shared.firstRows[member]));
      return {
        patterns: { hz: rowHz, values: shared.values },
        combinations: { hz: table.hz, sets: table.sets, rows: shared.rows, rowCount: rowHz.length },
      };
    };
  },
});
