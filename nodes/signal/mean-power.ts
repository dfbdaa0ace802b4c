import { createMoments, forgettingMoments } from '../../dsp/moments.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { audio, value } from '../ports.ts';

export default defineNode({
  type: 'mean-power',
  family: 'signal',
  purpose: 'Measures the mean power and the DC offset of the whole recording.',
  details: 'Live, both are running means that forget the distant past.',
  paper: 'Kraft and Zölzer 2014, section 3.1; 2015, section 3',
  inputs: { audio: port(audio, 'The recording.') },
  outputs: {
    power: port(value, 'The mean of the squared samples, once the offset is taken away.'),
    offset: port(value, 'The mean of the samples.'),
  },
  params: {
    memory: param.number({
      description: 'Live only: the time constant of the running means.',
      unit: 's',
      default: 20,
      min: 0.05,
      max: 3600,
      logarithmic: true,
      tooLow: 'Pauses are turned up until their noise gives notes.',
      tooHigh: 'The level is slow to follow a change of instrument or gain.',
    }),
  },
  summarise({ params, formats, live }) {
    const moments = live ? forgettingMoments(params.memory * formats.audio.sampleRate) : createMoments();
    return {
      add: (inputs) => moments.add(inputs.audio),
      result() {
        const { count, sum, sumOfSquares } = moments.totals();
        const offset = sum / (count || 1);
        return { power: Math.max(0, sumOfSquares / (count || 1) - offset * offset), offset };
      },
    };
  },
});
