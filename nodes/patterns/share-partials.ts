import { PartialSharer } from '../../dsp/share-partials.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { combinations, patterns } from '../ports.ts';

export default defineNode({
  type: 'share-partials',
  family: 'patterns',
  purpose: 'In each combination, divides the partials that several candidates have in common.',
  details:
    'The members are served from low to high. Of a shared partial, each takes what its unshared neighbours suggest, ' +
    'by linear interpolation, and leaves the rest. A pattern that comes up in many combinations is listed once.',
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
    const sharer = new PartialSharer(width);
    return ({ patterns: { hz, values, places }, combinations: table }) => {
      const own: Int32Array[] = [];
      const amplitudes: Float32Array[] = [];
      let row = -1;
      for (const fundamental of table.hz) {
        row = hz.indexOf(fundamental, row + 1);
        if (!places || row < 0 || places.length !== values.length) {
          throw new InputError('it needs the patterns from which its combinations were made, before any sharing.');
        }
        own.push(places.subarray(row * width, (row + 1) * width));
        amplitudes.push(values.subarray(row * width, (row + 1) * width));
      }
      return sharer.share(own, amplitudes, table);
    };
  },
});
