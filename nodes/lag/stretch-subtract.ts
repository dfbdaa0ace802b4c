import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { lag } from '../ports.ts';

function enhance(values: Float32Array, maxFactor: number): Float32Array {
  const rest = values.map((height) => Math.max(0, height));
  for (let factor = 2; factor <= maxFactor; factor++) {
    // From the top down, so that the shorter lags are read before this pass changes them.
    for (let at = rest.length - 1; at >= 0; at--) {
      if (rest[at] === 0) continue;
      const below = Math.floor(at / factor);
      const share = at / factor - below;
      const stretched = share === 0 ? rest[below] : rest[below] + share * (rest[below + 1] - rest[below]);
      rest[at] = Math.max(0, rest[at] - stretched);
    }
  }
  return rest;
}

export default defineNode({
  type: 'stretch-subtract',
  family: 'lag',
  purpose: 'Removes the peaks at multiples of each period, by subtracting stretched copies of the lag function.',
  details: 'It clips at zero, stretches by 2, subtracts and clips again, and goes on with 3, 4 and so forth.',
  paper: 'Tolonen and Karjalainen 2000, as described by Kraft and Zölzer 2014, section 2.3',
  equation: 'S(m) ← max(0, S(m) − S(m / factor))',
  latex: String.raw`S(m) \leftarrow \max(0, S(m) - S(\tfrac{m}{\text{factor}}))`,
  inputs: { lag: port(lag, 'A summary autocorrelation.') },
  outputs: { lag: port(lag, 'The enhanced summary autocorrelation.') },
  params: {
    maxFactor: param.integer({
      description: 'The highest stretch factor.',
      default: 5,
      min: 2,
      max: 32,
      tooLow: 'Subharmonics remain.',
      tooHigh: 'The widened copies eat into true peaks.',
    }),
  },
  perFrame:
    ({ params }) =>
    (inputs) => ({ lag: inputs.lag.map((values) => enhance(values, params.maxFactor)) }),
});
