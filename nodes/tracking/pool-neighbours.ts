import { createAllocator } from '../../dsp/allocator.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { semitones } from '../ports.ts';

/** A smaller likelihood changes nothing, and its frequency means little. */
const LEAST = 0.02;

export default defineNode({
  type: 'pool-neighbours',
  family: 'tracking',
  purpose: 'Gives a sound between two semitones its whole likelihood, which is otherwise split between them.',
  details: 'Where two neighbouring notes have nearly one frequency, the likelier gets the sum.',
  inputs: { semitones: port(semitones, 'Likelihoods from 0 to 1, with frequencies.') },
  outputs: { semitones: port(semitones, 'The pooled likelihoods.') },
  params: {
    tolerance: param.number({
      description: 'How close the two frequencies must be.',
      unit: 'cents',
      default: 60,
      min: 0,
      max: 200,
      tooLow: 'Notes that are sung out of tune are missed.',
      tooHigh: 'The notes of a cluster make each other likelier.',
    }),
  },
  perFrame({ params }) {
    const allocate = createAllocator(MIDI_NOTES);
    const ratio = 2 ** (params.tolerance / 1200);
    return (inputs) => {
      const { salience, hz } = inputs.semitones;
      let pooled = salience;
      for (let low = 0, high = 1; high < MIDI_NOTES; low++, high++) {
        if (salience[low] < LEAST || salience[high] < LEAST) continue;
        if (!(Math.max(hz[low], hz[high]) < ratio * Math.min(hz[low], hz[high]))) continue;
        if (pooled === salience) (pooled = allocate()).set(salience);
        const [likelier, other] = salience[low] >= salience[high] ? [low, high] : [high, low];
        pooled[likelier] = Math.min(1, pooled[likelier] + salience[other]);
      }
      return pooled === salience ? inputs : { semitones: { salience: pooled, hz } };
    };
  },
});
