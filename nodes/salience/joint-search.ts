import { kernelsFor } from '../../dsp/kernels/index.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { candidates, peaks } from '../ports.ts';
import { asCandidates, salienceTypes } from './as-semitones.ts';
import { harmonicSearchParams } from './harmonic-search.ts';

export default defineNode({
  type: 'joint-search',
  family: 'salience',
  purpose: 'Finds the combination of candidates whose harmonic patterns are loudest and smoothest.',
  details:
    'In each combination the candidates are served from low to high. Of a partial that several share, each takes ' +
    'what its neighbouring harmonics suggest and leaves the rest. Smoothness σ is 1 − sharpness / loudness. ' +
    'The part `combination-search` is the same method with a node for each step. This node is quicker, since it skips ' +
    'combinations that cannot win.',
  paper: 'Pertusa and Iñesta 2008, Eq. 1 to 5',
  equation: 'S = Σc (l(c) · σ(c))²',
  latex: String.raw`S = \sum_c (l(c) \, \sigma(c))^2`,
  inputs: {
    candidates: port(salienceTypes, 'From any salience stage.'),
    peaks: port(peaks, 'Where to find their harmonics.'),
  },
  outputs: { candidates: port(candidates, 'The best combination. Each salience is loudness times smoothness.') },
  params: {
    maxCandidates: param.integer({
      description: 'Only this many of the most salient candidates are combined (F).',
      default: 10,
      min: 1,
      max: 14,
      tooLow: 'Quiet notes are never tried.',
      tooHigh: 'Each one more doubles the time.',
    }),
    ...harmonicSearchParams,
    relativeLoudness: param.number({
      description: 'The share of the loudest member’s loudness that each must reach (γ).',
      default: 0.1,
      min: 0,
      max: 1,
      tooLow: 'Leftover partials become notes.',
      tooHigh: 'Quiet notes beside loud ones are lost.',
    }),
    smoothness: param.number({
      description: 'The exponent on smoothness. The paper has 1.',
      default: 1,
      min: 1,
      max: 8,
      tooLow: 'Subharmonics win by gathering the partials of several notes.',
      tooHigh: 'Instruments with uneven partials split into several notes.',
    }),
  },
  perFrame({ params }) {
    const search = kernelsFor(params.harmonics).createJointSearch(params);
    return (inputs) => {
      const fundamentals = asCandidates(inputs.candidates)
        .filter(({ salience }) => salience > 0)
        .sort((a, b) => b.salience - a.salience)
        .slice(0, params.maxCandidates)
        .map(({ hz }) => hz)
        .sort((a, b) => a - b);
      return { candidates: search(fundamentals, inputs.peaks) };
    };
  },
});
