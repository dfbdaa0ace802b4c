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
    const kept = live ? Math.exp(-1 / (params.memory * formats.audio.sampleRate)) : 1;
    const totals = { count: 0, sum: 0, sumOfSquares: 0 };
    return {
      add({ audio: samples }) {
        let { count, sum, sumOfSquares } = totals;
        for (let at = 0; at < samples.length; at++) {
          count = kept * count + 1;
          sum = kept * sum + samples[at];
          sumOfSquares = kept * sumOfSquares + samples[at] * samples[at];
        }
        Object.assign(totals, { count, sum, sumOfSquares });
      },
      result() {
        const count = totals.count || 1;
        const offset = totals.sum / count;
        return { power: Math.max(0, totals.sumOfSquares / count - offset ** 2), offset };
      },
    };
  },
});
