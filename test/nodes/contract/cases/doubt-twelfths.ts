import { likelihoods } from '../../../support/likelihoods.ts';

// The stock music has no note that low.
export default [
  {
    inputs: ({ frames }) => {
      const steady = frames.packets.map(() => 0.8);
      return { semitones: likelihoods({ 30: steady, 49: steady }) };
    },
  },
];
