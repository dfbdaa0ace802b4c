import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { quote } from '../../graph-runtime/errors.ts';
import { weightsIn } from '../glue/number-list.ts';
import { patterns } from '../ports.ts';

interface Pass {
  readonly harmonic: number;
  readonly shifts: Int32Array;
  readonly weights: Float64Array;
}

/** The convolution as passes down all rows, for one harmonic and three weights each, so that no inner loop has edges. */
function passesOf(window: readonly number[], width: number): Pass[] {
  const total = window.reduce((sum, weight) => sum + weight);
  const reach = (window.length - 1) / 2;
  const passes: Pass[] = [];
  for (let harmonic = 0; harmonic < width; harmonic++) {
    const last = Math.min(reach, width - 1 - harmonic);
    for (let first = Math.max(-reach, -harmonic); first <= last; first += 3) {
      const shifts = Int32Array.of(first, first + 1, first + 2);
      const weights = Float64Array.from(shifts, (shift) => (shift <= last ? window[reach - shift] / total : 0));
      passes.push({ harmonic, shifts: shifts.map((shift) => Math.min(shift, last)), weights });
    }
  }
  return passes;
}

function addPass(values: Float32Array, width: number, { harmonic, shifts, weights }: Pass, smooth: Float32Array): void {
  const first = shifts[0];
  const second = shifts[1];
  const third = shifts[2];
  for (let at = harmonic; at < values.length; at += width) {
    smooth[at] += weights[0] * values[at + first] + weights[1] * values[at + second] + weights[2] * values[at + third];
  }
}

export default defineNode({
  type: 'smooth-patterns',
  family: 'patterns',
  purpose: 'Low-pass filters each harmonic pattern. Its probe shows the patterns before and after.',
  paper: 'Pertusa and Iñesta 2008, Eq. 3 and Fig. 1',
  equation: 'p̃ = N ∗ p',
  latex: String.raw`\tilde p = N * p`,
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
    const passes = passesOf(weightsIn(params.window) ?? [], width);
    return ({ patterns: table }) => {
      const { values } = table;
      const smooth = new Float32Array(values.length);
      for (const pass of passes) addPass(values, width, pass, smooth);
      return { patterns: { ...table, values: smooth } };
    };
  },
});
