import { createAllocator } from '../../dsp/allocator.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { semitones } from '../ports.ts';

/** The factor on the odds at the top of the range. The bottom divides by it. */
const FULL_FACTOR = 12;

export default defineNode({
  type: 'shift-likelihood',
  family: 'tracking',
  purpose: 'Makes every note more or less likely, which moves all later thresholds together.',
  equation: 'odds′ = odds · 12^(2 · sensitivity − 1), where odds = p / (1 − p)',
  latex: String.raw`\text{odds}^\prime = \text{odds} \cdot 12^{2 \cdot \text{sensitivity} - 1} \\ \text{odds} = \frac{p}{1 - p}`,
  inputs: { semitones: port(semitones, 'Likelihoods from 0 to 1.') },
  outputs: { semitones: port(semitones, 'The shifted likelihoods.') },
  params: {
    sensitivity: param.number({
      description: 'How readily a sound counts as a note.',
      default: 0.5,
      min: 0,
      max: 1,
      tooLow: 'Quiet notes and inner voices are missed.',
      tooHigh: 'Overtones and echoes become notes.',
    }),
  },
  perFrame({ params }) {
    const factor = FULL_FACTOR ** (2 * params.sensitivity - 1);
    if (factor === 1) return (inputs) => inputs;
    const allocate = createAllocator(MIDI_NOTES);
    return ({ semitones: { salience, hz } }) => {
      const shifted = allocate();
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        const likelihood = Math.min(1, salience[midi]);
        if (likelihood > 0) shifted[midi] = (factor * likelihood) / (1 + (factor - 1) * likelihood);
      }
      return { semitones: { salience: shifted, hz } };
    };
  },
});
