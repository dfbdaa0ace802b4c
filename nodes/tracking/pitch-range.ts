import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { midiNote } from '../midi-note.ts';
import { keepOnly, noteOf, salienceTypes, tuningInput } from '../salience/as-semitones.ts';

export default defineNode({
  type: 'pitch-range',
  family: 'tracking',
  purpose: 'Keeps only the notes within an instrument’s range.',
  inputs: { in: port(salienceTypes, 'Salience or pitches.'), tuning: tuningInput },
  outputs: { out: port(salienceTypes, 'Those in range.', { sameAs: 'in' }) },
  params: {
    lowest: param.integer({
      ...midiNote,
      description: 'The lowest note that is kept. 21 is the piano’s lowest, and 60 is middle C.',
      default: 21,
      tooLow: 'Rumble and subharmonics get in.',
      tooHigh: 'Low notes are lost.',
    }),
    highest: param.integer({
      ...midiNote,
      description: 'The highest note that is kept. 108 is the piano’s highest.',
      default: 108,
      atLeast: 'lowest',
      tooLow: 'High notes are lost.',
      tooHigh: 'Upper partials get in.',
    }),
  },
  perFrame({ params }) {
    const inRange = (midi: number): boolean => midi >= params.lowest && midi <= params.highest;
    return (inputs) => ({
      out: keepOnly(inputs.in, (all) => all.filter((item) => inRange(noteOf(item, inputs.tuning)))),
    });
  },
});
