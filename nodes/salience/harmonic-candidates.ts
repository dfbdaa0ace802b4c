import { findHarmonics, MISSING } from '../../dsp/harmonic-patterns.ts';
import type { Candidate } from '../../dsp/peaks.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { frequencyRange } from '../peaks/frequency-range.ts';
import { candidates, peaks } from '../ports.ts';
import { harmonicSearchParams } from './harmonic-search.ts';

export default defineNode({
  type: 'harmonic-candidates',
  family: 'salience',
  purpose: 'Takes the peaks that have harmonics among the other peaks, and rates each by the sum of their amplitudes.',
  paper: 'Pertusa and Iñesta 2008, section 2',
  equation: 'S = Σh p(h)',
  latex: String.raw`S = \sum_h p(h)`,
  inputs: { peaks: port(peaks, 'Fundamentals and their harmonics.') },
  outputs: { candidates: port(candidates, 'From low to high.') },
  params: {
    ...frequencyRange('fundamentals', 38, 2100),
    ...harmonicSearchParams,
    minHarmonics: param.integer({
      description: 'How many harmonics must be found, the fundamental included (η).',
      default: 2,
      min: 1,
      max: 16,
      tooLow: 'Lone partials become candidates.',
      tooHigh: 'High and dull notes are lost.',
    }),
  },
  perFrame({ params }) {
    const places = new Int32Array(params.harmonics);
    return ({ peaks: found }) => {
      const rated: Candidate[] = [];
      for (const { hz } of found) {
        if (hz > params.maxHz) break;
        if (hz < params.minHz) continue;
        findHarmonics(found, hz, params, places);
        let salience = 0;
        let count = 0;
        for (const place of places) {
          if (place === MISSING) continue;
          salience += found[place].amplitude;
          count++;
        }
        if (count >= params.minHarmonics) rated.push({ hz, salience });
      }
      return { candidates: rated };
    };
  },
});
