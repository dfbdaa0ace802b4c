import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { pitches, semitones } from '../ports.ts';
import { emptySemitones } from '../salience/as-semitones.ts';
import { agesInput } from './note-tables.ts';

export default defineNode({
  type: 'note-ages',
  family: 'subtraction',
  purpose: 'Counts for how many frames each note has played. Feed its output back through a `delay`.',
  paper: 'Robertson and Plumbley 2009, section 2.4',
  inputs: { playing: port(pitches, 'This frame’s notes.'), ages: agesInput },
  outputs: { ages: port(semitones, 'One more for a playing note, and 0 for the others.') },
  params: {},
  perFrame: () => (inputs) => {
    const ages = emptySemitones();
    for (const { midi, hz } of inputs.playing) {
      ages.salience[midi] = inputs.ages.salience[midi] + 1;
      ages.hz[midi] = hz;
    }
    return { ages };
  },
});
