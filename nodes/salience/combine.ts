import { toThePower } from '../../dsp/power.ts';
import { defineNode, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import type { NumberParam } from '../../graph-runtime/declare/param.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { semitones } from '../ports.ts';
import { asSemitones, emptySemitones, salienceTypes, tuningInput } from './as-semitones.ts';

type Rule = (total: number, salience: number) => number;

const RULES = {
  product(weight: number): Rule {
    const raise = toThePower(weight);
    return (total, salience) => total * raise(salience > 0 ? salience : 0);
  },
  sum:
    (weight: number): Rule =>
    (total, salience) =>
      total + weight * salience,
  maximum:
    (weight: number): Rule =>
    (total, salience) =>
      Math.max(total, weight * salience),
  vote:
    (weight: number): Rule =>
    (total, salience) =>
      salience > 0 ? total + weight : total,
};

const weightOf = (input: string): NumberParam =>
  param.number({
    description: `The weight of ${input}: its exponent in a product, and its factor otherwise.`,
    default: 1,
    min: 0,
    max: 1000,
    tooLow: 'That input has no say.',
    tooHigh: 'That input overrules the others.',
  });

const further = optionalPort(salienceTypes, 'A further one.');

export default defineNode({
  type: 'combine',
  family: 'salience',
  purpose: 'Combines up to six salience or pitch streams, semitone by semitone.',
  details: 'A semitone’s frequency comes from the first input that has measured one.',
  paper: 'Kraft and Zölzer 2015, Eq. 19',
  equation: 'S(q) = Sa(q) · Sb(q)',
  latex: String.raw`S(q) = S_a(q) \, S_b(q)`,
  inputs: {
    a: port(salienceTypes, 'Salience or pitches.'),
    b: port(salienceTypes, 'Another.'),
    c: further,
    d: further,
    e: further,
    f: further,
    tuning: tuningInput,
  },
  outputs: { semitones: port(semitones, 'The combined salience.') },
  params: {
    rule: param.choice({
      description: 'How the inputs are combined.',
      choices: {
        product: 'A pitch must be in all of them.',
        sum: 'Their weighted sum.',
        maximum: 'The highest weighted salience.',
        vote: 'The weights of those that have the pitch at all, added up.',
      },
      default: 'product',
    }),
    weightA: weightOf('a'),
    weightB: weightOf('b'),
    weightC: weightOf('c'),
    weightD: weightOf('d'),
    weightE: weightOf('e'),
    weightF: weightOf('f'),
  },
  perFrame({ params }) {
    const weights = [params.weightA, params.weightB, params.weightC, params.weightD, params.weightE, params.weightF];
    const rules = weights.map((weight) => RULES[params.rule](weight));
    return borrowing(({ a, b, c, d, e, f, tuning }) => {
      const combined = emptySemitones();
      if (params.rule === 'product') combined.salience.fill(1);
      [a, b, c, d, e, f].forEach((input, at) => {
        if (!input) return;
        const rule = rules[at];
        const { salience, hz } = asSemitones(input, tuning);
        for (let midi = 0; midi < MIDI_NOTES; midi++) {
          combined.salience[midi] = rule(combined.salience[midi], salience[midi]);
          combined.hz[midi] ||= hz[midi];
        }
      });
      return { semitones: combined };
    });
  },
});
