import { defineNode, framesIn, param, port } from '../../graph-runtime/declare/index.ts';
import { pitches } from '../ports.ts';
import { runLength, type PitchesAt } from './runs.ts';

export default defineNode({
  type: 'drop-short',
  family: 'tracking',
  purpose: 'Removes pitches that do not last.',
  paper: 'Kraft and Zölzer 2014, section 2.4; Pertusa and Iñesta 2008, section 2',
  inputs: { pitches: port(pitches, 'With stray detections.') },
  outputs: { pitches: port(pitches, 'Without them.') },
  params: {
    minLength: param.number({
      description: 'The shortest run that is kept, rounded to whole frames.',
      unit: 's',
      default: 0.05,
      min: 0,
      max: 1,
      tooLow: 'Stray detections become notes.',
      tooHigh: 'Fast notes are lost, and the latency grows.',
    }),
  },
  neighbours({ params, formats }) {
    const reach = Math.max(0, framesIn(params.minLength, formats.pitches) - 1);
    return { before: reach, after: reach };
  },
  perFrame({ params, formats }) {
    const shortest = framesIn(params.minLength, formats.pitches);
    return (inputs, { neighbour }) => {
      const pitchesAt: PitchesAt = (offset) => neighbour(offset)?.pitches;
      const lengthOf = (midi: number): number =>
        runLength(pitchesAt, midi, true, -1, shortest) + 1 + runLength(pitchesAt, midi, true, 1, shortest);
      return { pitches: inputs.pitches.filter(({ midi }) => lengthOf(midi) >= shortest) };
    };
  },
});
