import { FEATURE_ROWS, featureFormat, levelFeature } from '../../dsp/feature-grid.ts';
import { LOWEST_NOTE } from '../../dsp/network/model.ts';
import { defineNode, optionalPort, port } from '../../graph-runtime/declare/index.ts';
import { semitones, value, vector } from '../ports.ts';

export default defineNode({
  type: 'salience-features',
  family: 'features',
  purpose: "Turns any method's salience into a feature for a learned combination, in dB.",
  details: 'The feature is 1 for a salience 6 dB above the reference, and 0 for one 74 dB below it.',
  inputs: {
    semitones: port(semitones, 'Salience.'),
    reference: optionalPort(value, "The salience that counts as strong; each frame's greatest if unwired."),
  },
  outputs: { features: port(vector, 'One column, with a row for each semitone from A0.') },
  params: {},
  formats: () => ({ features: featureFormat(['salience']) }),
  perFrame:
    () =>
    ({ semitones: { salience }, reference = Math.max(...salience) }) => ({
      features: salience
        .slice(LOWEST_NOTE, LOWEST_NOTE + FEATURE_ROWS)
        .map((strength) => (reference > 0 ? levelFeature(strength / reference) : 0)),
    }),
});
