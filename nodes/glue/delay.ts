import { defineNode, framesIn, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { numericTypes, shapeOf, type Numeric, type NumericFormat } from './numbers.ts';

/** A frame in which every number is the same. A list is empty. */
function filledFrame(format: NumericFormat, number: number): Numeric {
  const filled = (length: number): Float32Array => new Float32Array(length).fill(number);
  switch (format.type) {
    case 'value':
      return number;
    case 'frames':
      return filled(format.frameSize);
    case 'spectrum':
      return filled(format.bins);
    case 'lag':
      return format.bands.map(() => filled(format.lags));
    case 'vector':
      return filled(format.rows * format.columns.length);
    case 'semitones':
      return { salience: filled(MIDI_NOTES), hz: new Float32Array(MIDI_NOTES) };
    case 'patterns':
      return { hz: new Float64Array(0), values: filled(0) };
    default:
      return [];
  }
}

export default defineNode({
  type: 'delay',
  family: 'glue',
  purpose: 'Gives what its input had in the last frame, so a cycle may close through it: feedback from frame to frame.',
  details:
    'The other nodes of the cycle must work frame by frame, as in a loop. Inside a loop, each iteration gets what the ' +
    'same iteration had in the last frame, or the starting value if that frame had fewer.',
  equation: 'out(t) = in(t − 1)',
  latex: String.raw`\text{out}(t) = \text{in}(t - 1)`,
  inputs: {
    in: port(numericTypes, 'What to give in the next frame.'),
    start: optionalPort(numericTypes, 'What to give while there is no earlier frame, in place of `initial`.', {
      sameAs: 'in',
    }),
  },
  outputs: { out: port(numericTypes, 'The earlier frame.', { sameAs: 'in' }) },
  params: {
    initial: param.number({
      description: 'Every number of the starting value. A list starts empty.',
      default: 0,
      min: -1e6,
      max: 1e6,
      tooLow: 'What is fed back takes longer to rise.',
      tooHigh: 'What is fed back takes longer to fall.',
    }),
    time: param.number({
      description: 'How far back it reaches, rounded to one frame or more.',
      unit: 's',
      default: 0,
      min: 0,
      max: 2,
      tooLow: 'A change that is spread over several frames looks small.',
      tooHigh: 'What is fed back comes late.',
    }),
  },
  delayed: { input: 'in', frames: ({ params, formats }) => Math.max(1, framesIn(params.time, formats.in)) },
  formats({ formats, reject }) {
    if (formats.in.timing !== 'frames') reject('in', 'is one value for the whole recording, so it has no last frame.');
    if (formats.start && shapeOf(formats.start) !== shapeOf(formats.in)) {
      reject('start', `is ${shapeOf(formats.start)}, but "in" is ${shapeOf(formats.in)}.`);
    }
    return {};
  },
  perFrame({ params, formats }) {
    const initial = filledFrame(formats.in, params.initial);
    return (inputs) => ({ out: (inputs.in as Numeric | undefined) ?? inputs.start ?? initial });
  },
});
