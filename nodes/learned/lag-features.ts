import { defineNode, optionalPort, port } from '../../graph-runtime/declare/index.ts';
import { featureFormat, stepNames, tunedReader } from '../dsp/feature-grid.ts';
import { lag, value, vector } from '../ports.ts';
import { stepsPerSemitone } from './feature-params.ts';

export default defineNode({
  type: 'lag-features',
  family: 'learned',
  purpose: "Reads a lag function at each semitone's period, as features for a learned combination.",
  details: 'Several channels are added up first. Silence gives 0.',
  equation: 'feature = ½ + ½ · sign(r) · √|r|, where r = A(period) / A(0)',
  inputs: {
    lag: port(lag, 'An autocorrelation.'),
    tuning: optionalPort(value, 'The frequency of A4; 440 Hz if unwired.'),
  },
  outputs: { features: port(vector, 'A row for each semitone from A0, and a column for each step.') },
  params: { steps: stepsPerSemitone },
  formats: ({ params }) => ({ features: featureFormat(stepNames('lag', params.steps)) }),
  perFrame({ params, formats }) {
    const readerFor = tunedReader(params.steps, (hz) => formats.lag.sampleRate / hz);
    return ({ lag, tuning }) => {
      const summary = lag.reduce((sum, channel) => sum.map((height, at) => height + channel[at]));
      const features = readerFor(tuning).read(summary);
      const energy = summary[0];
      if (!(energy > 0)) return { features: features.fill(0) };
      for (let at = 0; at < features.length; at++) {
        const ratio = features[at] / energy;
        features[at] = 0.5 + (ratio < 0 ? -0.5 : 0.5) * Math.sqrt(Math.abs(ratio));
      }
      return { features };
    };
  },
});
