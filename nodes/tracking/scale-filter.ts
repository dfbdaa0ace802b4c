import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { keepOnly, noteOf, salienceTypes, tuningInput } from '../salience/as-semitones.ts';
import { scaleParams, scaleTest } from '../scales.ts';

export default defineNode({
  type: 'scale-filter',
  family: 'tracking',
  purpose: 'Keeps only the notes of a scale, so that false detections do not clash with the music.',
  paper: 'Robertson and Plumbley 2009, section 2.5',
  inputs: { in: port(salienceTypes, 'Salience or pitches.'), tuning: tuningInput },
  outputs: { out: port(salienceTypes, 'Those in the scale.', { sameAs: 'in' }) },
  params: scaleParams,
  perFrame({ params }) {
    const inScale = scaleTest(params);
    return (inputs) => ({
      out: keepOnly(inputs.in, (all) => all.filter((item) => inScale(noteOf(item, inputs.tuning)))),
    });
  },
});
