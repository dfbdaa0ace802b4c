import { likelihoods } from '../../../support/likelihoods.ts';

// Faint onsets, six a second, for as long as the stock streams last.
export default [
  {
    inputs: ({ frames }) => ({
      likelihood: likelihoods({ 60: frames.packets.map((_, at) => (at % 16 === 5 ? 0.3 : 0)) }),
    }),
  },
];
