import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES, noteName } from '../../music/pitch-scale.ts';
import { vector } from '../ports.ts';
import { asSemitones, salienceTypes, tuningInput } from './as-semitones.ts';

const PITCH_CLASSES = Array.from({ length: 12 }, (_, step) => noteName(60 + step).slice(0, -1));

export default defineNode({
  type: 'pitch-classes',
  family: 'salience',
  purpose: 'Folds all octaves into one: a chromagram.',
  paper: 'Degani et al. 2014, section 3.4',
  inputs: { salience: port(salienceTypes, 'Salience or pitches.'), tuning: tuningInput },
  outputs: { classes: port(vector, 'The highest salience of each pitch class, from C to B.') },
  params: {},
  formats: () => ({ classes: { columns: PITCH_CLASSES, rows: 1, firstMidi: null } }),
  perFrame: () => (inputs) => {
    const { salience } = asSemitones(inputs.salience, inputs.tuning);
    const classes = new Float32Array(PITCH_CLASSES.length);
    for (let midi = 0; midi < MIDI_NOTES; midi++) classes[midi % 12] = Math.max(classes[midi % 12], salience[midi]);
    return { classes };
  },
});
