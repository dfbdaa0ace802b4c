import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { semitones } from '../ports.ts';
import { asCandidates, asSemitones, salienceTypes, tuningInput } from './as-semitones.ts';

export default defineNode({
  type: 'quantise',
  family: 'salience',
  purpose: 'Gives each semitone the salience of its strongest candidate.',
  paper: 'Kraft and Zölzer 2015, Eq. 15 to 18; Degani et al. 2014, Eq. 18',
  equation: 'q = round(69 + 12·log₂(f / tuning))',
  latex: String.raw`q = \operatorname{round}\left(69 + 12 \log_2 \frac{f}{\text{tuning}}\right)`,
  inputs: {
    candidates: port(salienceTypes, 'From any salience stage.'),
    tuning: tuningInput,
  },
  outputs: { semitones: port(semitones, 'The measured frequencies are kept beside the saliences.') },
  params: {},
  perFrame: () => (inputs) => ({ semitones: asSemitones(asCandidates(inputs.candidates), inputs.tuning) }),
});
