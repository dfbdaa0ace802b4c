import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { quote } from '../../graph-runtime/errors.ts';
import { weightsIn } from '../glue/number-list.ts';
import { patterns } from '../ports.ts';

export default defineNode({
  type: 'smooth-patterns',
  family: 'patterns',
  purpose: 'Low-pass filters each harmonic pattern. Its probe shows the patterns before and after.',
  paper: 'Pertusa and Iñesta 2008, Eq. 3 and Fig. 1',
  equation: 'p̃ = N ∗ p',
  inputs: { patterns: port(patterns, 'Harmonic amplitudes. Beyond its ends, a pattern counts as 0.') },
  outputs: { patterns: port(patterns, 'Their smooth versions.') },
  params: {
    window: param.text({
      description: 'An odd number of weights, which are scaled to a sum of 1 (N). The default is the paper’s Gaussian.',
      default: '0.21 0.58 0.21',
    }),
  },
  formats({ params, reject }) {
    const weights = weightsIn(params.window);
    if (!weights || weights.length % 2 === 0 || weights.length > 31 || !weights.some((weight) => weight > 0)) {
      reject(
        'window',
        `must be an odd number of weights, at most 31, such as "1 2 1", but is ${quote(params.window)}.`,
      );
    }
    return {};
  },
  perFrame({ params, formats }) {
    const width = formats.patterns.columns.length;
    const weights = weightsIn(params.window) ?? [];
    const total = weights.reduce((sum, weight) => sum + weight);
    const window = Float64Array.from(weights, (weight) => weight / total);
    const reach = (window.length - 1) / 2;
    return ({ patterns: table }) => {
      const { values } = table;
      const smooth = new Float32Array(values.length);
      // One weight and one harmonic at a time, down all the rows: the inner loop is long, and has no edges.
      for (let shift = -reach; shift <= reach; shift++) {
        const weight = window[reach - shift];
        for (let harmonic = Math.max(0, -shift); harmonic < Math.min(width, width - shift); harmonic++) {
          for (let at = harmonic; at < values.length; at += width) smooth[at] += weight * values[at + shift];
        }
      }
      return { patterns: { ...table, values: smooth } };
    };
  },
});
