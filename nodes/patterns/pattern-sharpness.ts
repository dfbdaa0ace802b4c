import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { patterns } from '../ports.ts';
import { needRows } from './rows.ts';

export default defineNode({
  type: 'pattern-sharpness',
  family: 'patterns',
  purpose: 'Measures how far each harmonic pattern lies from its smooth version.',
  paper: 'Pertusa and Iñesta 2008, Eq. 4',
  equation: 's = Σh |p̃(h) − p(h)|',
  latex: String.raw`s = \sum_h |\tilde p(h) - p(h)|`,
  inputs: { patterns: port(patterns, 'Harmonic amplitudes.'), smooth: port(patterns, 'Their smooth versions.') },
  outputs: { sharpness: port(patterns, 'One number for each pattern.') },
  params: {},
  formats({ formats, reject }) {
    const [width, other] = [formats.patterns.columns.length, formats.smooth.columns.length];
    if (other !== width) reject('smooth', `has ${other} numbers in a row, but "patterns" has ${width}.`);
    return { sharpness: { columns: ['sharpness'] } };
  },
  perFrame({ formats }) {
    const width = formats.patterns.columns.length;
    return ({ patterns: { hz, values }, smooth }) => {
      needRows('smooth', smooth, hz.length);
      const smoothed = smooth.values;
      const sums = new Float32Array(hz.length);
      for (let row = 0, at = 0; row < sums.length; row++) {
        let sum = 0;
        for (const end = at + width; at < end; at++) sum += Math.abs(smoothed[at] - values[at]);
        sums[row] = sum;
      }
      return { sharpness: { hz, values: sums } };
    };
  },
});
