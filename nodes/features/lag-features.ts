import { createAllocator } from '../../dsp/allocator.ts';
import { FEATURE_ROWS, featureFormat, stepNames, tunedReader } from '../../dsp/feature-grid.ts';
import { defineNode, optionalPort, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { lag, value, vector } from '../ports.ts';
import { stepsPerSemitone } from './feature-params.ts';

/** The reciprocal of anything less is too large for 32 bits. */
const LEAST_ENERGY = 1e-30;

export default defineNode({
  type: 'lag-features',
  family: 'features',
  purpose: "Reads a lag function at each semitone's period, as features for a learned combination.",
  details: 'Several channels are added up first. Silence gives 0.',
  equation: 'feature = ½ + ½ · sign(r) · √|r|, where r = A(period) / A(0)',
  latex: String.raw`\text{feature} = \tfrac12 + \tfrac12 \operatorname{sign}(r) \sqrt{|r|} \\ r = \frac{A(\text{period})}{A(0)}`,
  inputs: {
    lag: port(lag, 'An autocorrelation.'),
    tuning: optionalPort(value, 'The frequency of A4; 440 Hz if unwired.'),
  },
  outputs: { features: port(vector, 'A row for each semitone from A0, and a column for each step.') },
  params: { steps: stepsPerSemitone },
  formats: ({ params }) => ({ features: featureFormat(stepNames('lag', params.steps)) }),
  perFrame({ params, formats }) {
    const { lags, sampleRate } = formats.lag;
    const readerFor = tunedReader(params.steps, { length: lags, positionOf: (hz) => sampleRate / hz });
    const arrays = new Recycler(createAllocator(FEATURE_ROWS * params.steps));
    return borrowing(({ lag, tuning }) => {
      const summary = lag.reduce((sum, channel) => sum.map((height, at) => height + channel[at]));
      const features = arrays.next();
      if (!(summary[0] > LEAST_ENERGY)) return { features: features.fill(0) };
      return { features: readerFor(tuning).roots(summary, 1 / summary[0], features) };
    }, arrays);
  },
});
