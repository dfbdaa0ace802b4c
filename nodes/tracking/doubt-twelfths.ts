import { createAllocator } from '../../dsp/allocator.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { midiNote } from '../midi-note.ts';
import { semitones } from '../ports.ts';

/** Semitones from a note to its third partial. */
const TWELFTH = 19;

export default defineNode({
  type: 'doubt-twelfths',
  family: 'tracking',
  purpose: 'Asks more of a note that lies a twelfth above a very low one.',
  details: 'The lowest strings of a piano have a third partial far louder than their first, which passes for a note.',
  equation: 'odds′(n + 19) = odds(n + 19) / (1 + doubt · p(n))',
  latex: String.raw`\text{odds}^\prime(n + 19) = \frac{\text{odds}(n + 19)}{1 + \text{doubt} \cdot p(n)}`,
  inputs: { semitones: port(semitones, 'Likelihoods from 0 to 1.') },
  outputs: { semitones: port(semitones, 'The same, with those twelfths less likely.') },
  params: {
    doubt: param.number({
      description: 'A certain low note divides the odds of its twelfth by 1 plus this.',
      default: 4,
      min: 0,
      max: 100,
      tooLow: 'Low notes bring false twelfths.',
      tooHigh: 'Real twelfths above the bass are lost.',
    }),
    highestNote: param.integer({
      ...midiNote,
      description: 'The highest note that counts as very low.',
      default: 39,
      max: MIDI_NOTES - 1 - TWELFTH,
      tooLow: 'Low notes bring false twelfths.',
      tooHigh: 'Ordinary chords lose their fifths.',
    }),
  },
  perFrame({ params: { doubt, highestNote } }) {
    const allocate = createAllocator(MIDI_NOTES);
    return (inputs) => {
      const { salience, hz } = inputs.semitones;
      let doubted = salience;
      for (let low = 0; low <= highestNote; low++) {
        const likelihood = Math.min(1, salience[low + TWELFTH]);
        if (!(salience[low] > 0 && likelihood > 0)) continue;
        if (doubted === salience) (doubted = allocate()).set(salience);
        doubted[low + TWELFTH] = likelihood / (1 + doubt * salience[low] * (1 - likelihood));
      }
      return doubted === salience ? inputs : { semitones: { salience: doubted, hz } };
    };
  },
});
