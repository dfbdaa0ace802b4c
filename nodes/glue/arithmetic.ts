import { defineNode, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import { frames, lag, semitones, spectrum, value, vector } from '../ports.ts';
import type { Semitones } from '../ports.ts';
import { mapNumbers, numericTypes, shapeOf, type Numeric } from './numbers.ts';

const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  power: (a: number, b: number) => a ** b,
  minimum: (a: number, b: number) => Math.min(a, b),
  maximum: (a: number, b: number) => Math.max(a, b),
};

const gridTypes = [spectrum, lag, frames, semitones, vector, value];

export default defineNode({
  type: 'arithmetic',
  family: 'glue',
  purpose:
    'Calculates with every number of a frame: magnitudes, lag values, samples, amplitudes, saliences or a value.',
  details: 'A result that is no finite number, as after a division by zero, becomes 0.',
  equation: 'out = a ∘ b',
  latex: String.raw`\text{out} = a \circ b`,
  inputs: {
    a: port(numericTypes, 'The left side.'),
    b: optionalPort(gridTypes, 'The right side: a value, or a frame of the same type and size as a.'),
  },
  outputs: { out: port(numericTypes, 'The result.', { sameAs: 'a' }) },
  params: {
    operation: param.choice({
      description: 'What is calculated.',
      choices: {
        add: 'a + b',
        subtract: 'a − b',
        multiply: 'a · b',
        divide: 'a / b',
        power: 'a to the power of b. Below 1, this compresses.',
        minimum: 'The lower of the two.',
        maximum: 'The higher of the two. With 0, this clips negative values.',
      },
      default: 'multiply',
    }),
    operand: param.number({
      description: 'The right side while b is unwired.',
      default: 1,
      min: -1e6,
      max: 1e6,
      tooLow: 'Thresholds further on may let nothing through.',
      tooHigh: 'Thresholds further on may let everything through.',
    }),
  },
  formats({ formats: { a, b }, reject }) {
    if (b && b.type !== 'value' && shapeOf(a) !== shapeOf(b)) {
      const hint = a.type === 'candidates' || a.type === 'pitches' ? ' Quantise "a" first.' : '';
      reject('b', `must be a value or match "a", which is ${shapeOf(a)}, but is ${shapeOf(b)}.${hint}`);
    }
    return {};
  },
  perFrame({ params }) {
    const operation = OPERATIONS[params.operation];
    const calculate = (a: number, b: number): number => {
      const result = operation(a, b);
      return Number.isFinite(Math.fround(result)) ? result : 0;
    };
    const apply = (a: Numeric, b: number | Float32Array | readonly Float32Array[] | Semitones): Numeric => {
      if (typeof b === 'number') return mapNumbers(a, (number) => calculate(number, b));
      if (b instanceof Float32Array) return mapNumbers(a, (number, at) => calculate(number, b[at]));
      if (!('salience' in b)) return mapNumbers(a, (number, at, channel) => calculate(number, b[channel][at]));
      const { salience, hz } = apply(a, b.salience) as Semitones;
      return { salience, hz: hz.map((measured, midi) => measured || b.hz[midi]) };
    };
    return ({ a, b = params.operand }) => ({ out: apply(a, b) });
  },
});
