import { kernelsFor } from '../../dsp/kernels/index.ts';
import type { Candidate } from '../../dsp/peaks.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { candidates, peaks, vector } from '../ports.ts';
import { newSemitoneArray, noteOf, tuningInput, usableTuning } from './as-semitones.ts';

const LEAST_INHARMONICITY = 1e-5;

function logarithmicSteps(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, step) => from * (to / from) ** (step / (count - 1)));
}

export default defineNode({
  type: 'deviation-salience',
  family: 'salience',
  purpose: 'Rates each peak by whether its harmonics miss equal temperament by the cents that harmonics should.',
  details: 'Only the candidate’s own amplitude counts, so the rating does not depend on timbre.',
  paper: 'Degani et al. 2014, Eq. 13 to 17',
  equation: 'S = max over β of a · Σh d(h, β) · d̂(h, β)',
  latex: String.raw`S = \max_\beta \, a \sum_h d(h, \beta) \, \hat d(h, \beta)`,
  inputs: { peaks: port(peaks, 'With refined frequencies.'), tuning: tuningInput },
  outputs: {
    candidates: port(candidates, 'The peaks whose salience is positive.'),
    inharmonicity: port(
      vector,
      'The best β of each semitone’s strongest candidate. Only those of true notes mean anything.',
    ),
  },
  params: {
    harmonics: param.integer({
      description: 'How many harmonics are compared, the fundamental included (H).',
      default: 8,
      min: 3,
      max: 32,
      tooLow: 'The telling fifth and seventh harmonics are left out.',
      tooHigh: 'Chance peaks outweigh the true ones.',
    }),
    tolerance: param.number({
      description: 'The standard deviation of the Gaussian around each harmonic (α).',
      unit: 'cents',
      default: 20,
      min: 1,
      max: 100,
      logarithmic: true,
      tooLow: 'Slightly mistuned harmonics are missed.',
      tooHigh: 'Partials of other notes are counted.',
    }),
    inharmonic: param.toggle({ description: 'Searches for the stiff string’s β. Off, β is 0.', default: true }),
    maxInharmonicity: param.number({
      description: `The highest β that is tried. The search has 0, and runs in equal ratios from ${LEAST_INHARMONICITY}.`,
      default: 0.001,
      min: LEAST_INHARMONICITY,
      max: 0.1,
      logarithmic: true,
      tooLow: 'The piano’s treble is missed.',
      tooHigh: 'Some β fits any peak.',
    }),
    steps: param.integer({
      description: 'How many values of β are tried besides 0.',
      default: 20,
      min: 2,
      max: 200,
      tooLow: 'The true β falls between two steps.',
      tooHigh: 'It is slower.',
    }),
  },
  formats: () => ({ inharmonicity: { columns: ['β'], rows: MIDI_NOTES, firstMidi: 0 } }),
  perFrame({ params }) {
    const stiff = params.inharmonic ? logarithmicSteps(LEAST_INHARMONICITY, params.maxInharmonicity, params.steps) : [];
    const rate = kernelsFor(params.steps).createDeviationRater(params.harmonics, params.tolerance, [0, ...stiff]);
    const strongest = new Float64Array(MIDI_NOTES);
    return ({ peaks: found, tuning }) => {
      const rated: Candidate[] = [];
      const betas = newSemitoneArray();
      strongest.fill(0);
      rate(found, usableTuning(tuning)).forEach(({ salience, inharmonicity }, at) => {
        if (salience <= 0) return;
        const candidate = { hz: found[at].hz, salience };
        const midi = noteOf(candidate, tuning);
        rated.push(candidate);
        if (!(salience > strongest[midi])) return;
        strongest[midi] = salience;
        betas[midi] = inharmonicity;
      });
      return { candidates: rated, inharmonicity: betas };
    };
  },
});
