import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { patterns } from '../ports.ts';
import { needOneColumn, needRows } from './rows.ts';

export default defineNode({
  type: 'pattern-smoothness',
  family: 'patterns',
  purpose: 'Weights each pattern’s loudness by its smoothness.',
  details: 'Bypassed, it passes the loudness on. The `expression` `a - b` in its place is the paper’s rule.',
  paper: 'Pertusa and Iñesta 2008, under Eq. 4',
  equation: 'σ = 1 − s / l;  salience = l · σ^exponent',
  latex: String.raw`\sigma = 1 - \frac{s}{l} \\ \text{salience} = l \, \sigma^\text{exponent}`,
  inputs: { loudness: port(patterns, 'Of each pattern (l).'), sharpness: port(patterns, 'Of each pattern (s).') },
  outputs: { salience: port(patterns, 'Loudness times smoothness.', { sameAs: 'loudness' }) },
  params: {
    exponent: param.number({
      description: 'The exponent on smoothness. The paper has 1, and 0 leaves smoothness out.',
      default: 1,
      min: 0,
      max: 8,
      tooLow: 'Subharmonics win by gathering the partials of several notes.',
      tooHigh: 'Instruments with uneven partials split into several notes.',
    }),
  },
  formats({ formats, reject }) {
    needOneColumn(formats, reject);
    return { salience: { columns: ['salience'] } };
  },
  perFrame:
    ({ params: { exponent } }) =>
    ({ loudness: { hz, values: loudness }, sharpness }) => {
      needRows('sharpness', sharpness, hz.length);
      const values = new Float32Array(hz.length);
      for (let row = 0; row < values.length; row++) {
        const smoothness = loudness[row] > 0 ? Math.max(0, 1 - sharpness.values[row] / loudness[row]) : 0;
        values[row] = loudness[row] * (exponent === 1 ? smoothness : smoothness ** exponent);
      }
      return { salience: { hz, values } };
    },
});
