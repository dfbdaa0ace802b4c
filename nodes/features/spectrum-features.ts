import { createAllocator } from '../../dsp/allocator.ts';
import { FEATURE_ROWS, featureFormat, stepNames, tunedReader } from '../../dsp/feature-grid.ts';
import { defineNode, optionalPort, port } from '../../graph-runtime/declare/index.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { spectrum, value, vector } from '../ports.ts';
import { stepsPerSemitone } from './feature-params.ts';

export default defineNode({
  type: 'spectrum-features',
  family: 'features',
  purpose: 'Reads a spectrum on a semitone grid, in dB, as features for a learned combination.',
  details: 'A feature is 1 for a sinusoid 6 dB above the reference, and 0 for one 74 dB below it.',
  inputs: {
    spectrum: port(spectrum, 'Magnitudes.'),
    reference: optionalPort(value, 'The amplitude that counts as loud; 1 if unwired.'),
    tuning: optionalPort(value, 'The frequency of A4; 440 Hz if unwired.'),
  },
  outputs: { features: port(vector, 'A row for each semitone from A0, and a column for each step.') },
  params: { steps: stepsPerSemitone },
  formats: ({ params }) => ({ features: featureFormat(stepNames('spectrum', params.steps)) }),
  perFrame({ params, formats }) {
    const { bins, fftSize, sampleRate, frameSize, windowMean, gain } = formats.spectrum;
    const readerFor = tunedReader(params.steps, { length: bins, positionOf: (hz) => (hz * fftSize) / sampleRate });
    const toAmplitude = 2 / (frameSize * windowMean * gain);
    const arrays = new Recycler(createAllocator(FEATURE_ROWS * params.steps));
    return borrowing(({ spectrum, reference = 1, tuning }) => {
      const scale = reference > 0 ? toAmplitude / reference : 0;
      return { features: readerFor(tuning).levels(spectrum, scale, arrays.next()) };
    }, arrays);
  },
});
