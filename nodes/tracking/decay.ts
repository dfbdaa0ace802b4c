import { defineNode, param, port, timeOf } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { semitones } from '../ports.ts';
import { asSemitones, emptySemitones, salienceTypes, tuningInput } from '../salience/as-semitones.ts';

/** A semitone is let go at this share of its last salience, so that silence becomes empty. */
const FADED = 1e-4;

export default defineNode({
  type: 'decay',
  family: 'tracking',
  purpose: 'Lets the salience of a semitone that is missing from a frame fade, instead of dropping to zero.',
  paper: 'Robertson and Plumbley 2009, section 2.2',
  inputs: { salience: port(salienceTypes, 'What each frame has.'), tuning: tuningInput },
  outputs: { semitones: port(semitones, 'The same, and the fading rest of earlier frames.') },
  params: {
    halfLife: param.number({
      description: 'The time in which a missing semitone falls to half. The default is the paper’s 20 % in 23 ms.',
      unit: 's',
      default: 0.072,
      min: 0.001,
      max: 10,
      logarithmic: true,
      tooLow: 'One missed peak ends a note.',
      tooHigh: 'Notes hang on, and repeated ones merge.',
    }),
  },
  perFrame({ params, formats }) {
    const kept = 0.5 ** (timeOf(1, formats.salience) / params.halfLife);
    const lastHeard = emptySemitones();
    const shares = new Float64Array(MIDI_NOTES);
    return (inputs) => {
      const heard = asSemitones(inputs.salience, inputs.tuning);
      const held = emptySemitones();
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        if (heard.salience[midi] > 0) {
          lastHeard.salience[midi] = heard.salience[midi];
          lastHeard.hz[midi] = heard.hz[midi];
          shares[midi] = 1;
        } else if (shares[midi] < FADED) continue;
        else shares[midi] *= kept;
        held.salience[midi] = shares[midi] * lastHeard.salience[midi];
        held.hz[midi] = lastHeard.hz[midi];
      }
      return { semitones: held };
    };
  },
});
