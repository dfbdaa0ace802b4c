import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { semitones } from '../ports.ts';
import { asSemitones, salienceTypes, tuningInput } from '../salience/as-semitones.ts';

export default defineNode({
  type: 'note-amplitudes',
  family: 'subtraction',
  purpose: 'Gives any salience as an amplitude for each MIDI note. Unlike `quantise`, it never rounds semitones again.',
  paper: 'Robertson and Plumbley 2009, section 2.2',
  inputs: { salience: port(salienceTypes, 'From any salience stage.'), tuning: tuningInput },
  outputs: { semitones: port(semitones, 'The amplitude of each note (A).') },
  params: {},
  perFrame: () => (inputs) => ({ semitones: asSemitones(inputs.salience, inputs.tuning) }),
});
