import { defineNode, param, port, timeOf } from '../../graph-runtime/declare/index.ts';
import { mapNumbers } from '../glue/numbers.ts';
import { asCandidates, salienceTypes } from './as-semitones.ts';

export default defineNode({
  type: 'normalise-salience',
  family: 'salience',
  purpose: 'Scales each frame so that its highest salience is 1, and sets negative values to zero.',
  details: 'This turns noise up too, so follow it with a `level-gate`.',
  paper: 'Degani et al. 2014, section 3.1',
  equation: 'S′ = max(S, 0) / max S',
  latex: String.raw`S^\prime = \frac{\max(S, 0)}{\max S}`,
  inputs: { in: port(salienceTypes, 'On any scale.') },
  outputs: { out: port(salienceTypes, 'From 0 to 1.', { sameAs: 'in' }) },
  params: {
    memory: param.number({
      description:
        'The time constant with which the highest salience of earlier frames fades. At 0, each frame stands alone.',
      unit: 's',
      default: 0,
      min: 0,
      max: 60,
      tooLow: 'The dying end of a note is turned up as far as its start.',
      tooHigh: 'Soft notes after loud ones are lost.',
    }),
  },
  perFrame({ params, formats }) {
    const kept = Math.exp(-timeOf(1, formats.in) / params.memory);
    let highest = 0;
    return (inputs) => {
      highest = asCandidates(inputs.in).reduce((most, { salience }) => Math.max(most, salience), kept * highest);
      return { out: mapNumbers(inputs.in, (salience) => (salience > 0 ? salience / highest : 0)) };
    };
  },
});
