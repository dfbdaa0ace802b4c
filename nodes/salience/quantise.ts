import { defineNode, optionalPort, port } from '../../graph-runtime/declare/index.ts';
import { candidates, pitches, semitones, value } from '../ports.ts';
import { asSemitones } from './as-semitones.ts';

export default defineNode({
  type: 'quantise',
  family: 'salience',
  purpose: 'Gives each semitone the salience of its strongest candidate.',
  paper: 'Kraft and Zölzer 2015, Eq. 15 to 18; Degani et al. 2014, Eq. 18',
  equation: 'q = round(69 + 12·log₂(f / tuning))',
  inputs: {
    candidates: port([candidates, pitches], 'From any salience stage.'),
    tuning: optionalPort(value, 'The frequency of A4. Unwired, it is 440 Hz.'),
  },
  outputs: { semitones: port(semitones, 'The measured frequencies are kept beside the saliences.') },
  params: {},
  perFrame: () => (inputs) => ({ semitones: asSemitones(inputs.candidates, inputs.tuning) }),
});
