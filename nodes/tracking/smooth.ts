import { defineNode, framesIn, param, port, type Clock } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { semitones, type Semitones } from '../ports.ts';
import { emptySemitones, salienceTypes, tuningInput } from '../salience/as-semitones.ts';
import { nearestMeasured, oncePerFrame } from './nearby-frames.ts';

/** An insertion sort, since a span is a handful of values and a call of `sort` costs more than sorting them. */
function medianOf(values: Float32Array): number {
  for (let sorted = 1; sorted < values.length; sorted++) {
    const value = values[sorted];
    let at = sorted;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return values[values.length >> 1];
}

const LONGEST_SHORT_SPAN = 32;

const RULES = {
  median: (values: Float32Array) =>
    values.length > LONGEST_SHORT_SPAN ? values.sort()[values.length >> 1] : medianOf(values),
  mean: (values: Float32Array) => values.reduce((sum, salience) => sum + salience, 0) / values.length,
};

function spanOf(seconds: number, clock: Clock): { before: number; after: number } {
  const length = Math.max(1, framesIn(seconds, clock));
  return { before: length >> 1, after: (length - 1) >> 1 };
}

export default defineNode({
  type: 'smooth',
  family: 'tracking',
  purpose: 'Takes the median or the mean of each semitone’s salience over time.',
  details:
    'An even number of frames has one more before the centre than after it, and its median is the upper middle value. ' +
    'At the ends of the recording the span is cut short.',
  paper: 'Degani et al. 2014, section 3.1',
  inputs: { salience: port(salienceTypes, 'Salience or pitches.'), tuning: tuningInput },
  outputs: { semitones: port(semitones, 'Each frequency is that of the nearest frame which measured one.') },
  params: {
    rule: param.choice({
      description: 'What is taken of the span.',
      choices: { median: 'Fills holes and removes spikes, and keeps edges sharp.', mean: 'Evens out flicker.' },
      default: 'median',
    }),
    length: param.number({
      description: 'The span, rounded to whole frames (L).',
      unit: 's',
      default: 0.12,
      min: 0,
      max: 2,
      tooLow: 'Holes and spikes remain.',
      tooHigh: 'Short notes are lost, and the latency grows.',
    }),
  },
  neighbours: ({ params, formats }) => spanOf(params.length, formats.salience),
  perFrame({ params, formats }) {
    const { before, after } = spanOf(params.length, formats.salience);
    const quantised = oncePerFrame((rated) => rated);
    const scratch = new Float32Array(before + 1 + after);
    return (_, { neighbour }) => {
      const span: Semitones[] = [];
      let centre = 0;
      for (let offset = -before; offset <= after; offset++) {
        const inputs = neighbour(offset);
        if (offset === 0) centre = span.length;
        if (inputs) span.push(quantised(inputs));
      }
      const values = scratch.subarray(0, span.length);
      const smoothed = emptySemitones();
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        let heard = 0;
        for (let at = 0; at < span.length; at++) if ((values[at] = span[at].salience[midi]) !== 0) heard++;
        if (heard === 0 || (params.rule === 'median' && 2 * heard < span.length)) continue;
        smoothed.salience[midi] = RULES[params.rule](values);
        smoothed.hz[midi] = nearestMeasured(span, centre, midi);
      }
      return { semitones: smoothed };
    };
  },
});
