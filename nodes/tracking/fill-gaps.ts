import { defineNode, framesIn, param, port } from '../../graph-runtime/declare/index.ts';
import { pitches } from '../ports.ts';
import { hasNote, runLength, type PitchesAt } from './runs.ts';

export default defineNode({
  type: 'fill-gaps',
  family: 'tracking',
  purpose: 'Holds a pitch through a short gap.',
  paper: 'Kraft and Zölzer 2014, section 2.4; Pertusa and Iñesta 2008, section 2',
  inputs: { pitches: port(pitches, 'With drop-outs.') },
  outputs: { pitches: port(pitches, 'In a gap, a pitch is as it was last heard.') },
  params: {
    maxGap: param.number({
      description: 'The longest gap that is filled, rounded to whole frames.',
      unit: 's',
      default: 0.025,
      min: 0,
      max: 1,
      tooLow: 'Notes break into pieces.',
      tooHigh: 'Repeated notes merge, and the latency grows.',
    }),
  },
  neighbours({ params, formats }) {
    const longest = framesIn(params.maxGap, formats.pitches);
    return { before: longest, after: longest };
  },
  perFrame({ params, formats }) {
    const longest = framesIn(params.maxGap, formats.pitches);
    return (inputs, { neighbour }) => {
      const pitchesAt: PitchesAt = (offset) => neighbour(offset)?.pitches;
      const filled = [...inputs.pitches];
      for (let since = 1; since <= longest; since++) {
        for (const pitch of pitchesAt(-since) ?? []) {
          if (hasNote(filled, pitch.midi)) continue;
          if (since + runLength(pitchesAt, pitch.midi, false, 1, longest) <= longest) filled.push(pitch);
        }
      }
      return { pitches: filled.sort((a, b) => a.midi - b.midi) };
    };
  },
});
