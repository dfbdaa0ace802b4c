import { findHarmonics, MISSING } from '../../dsp/harmonic-patterns.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { patterns, peaks } from '../ports.ts';
import { asCandidates, salienceTypes } from '../salience/as-semitones.ts';
import { harmonicSearchParams } from '../salience/harmonic-search.ts';

export default defineNode({
  type: 'harmonic-patterns',
  family: 'patterns',
  purpose: 'Gives each candidate its spectral pattern: the amplitudes of its harmonics, with 0 for a missing one.',
  paper: 'Pertusa and Iñesta 2008, Eq. 1',
  equation: 'p = {p1, p2, …, pH}',
  latex: String.raw`p = \{p_1, p_2, \ldots, p_H\}`,
  inputs: {
    candidates: port(salienceTypes, 'From any salience stage.'),
    peaks: port(peaks, 'Where to find their harmonics.'),
  },
  outputs: { patterns: port(patterns, 'A row for each candidate.') },
  params: harmonicSearchParams,
  formats: ({ params }) => ({
    patterns: { columns: Array.from({ length: params.harmonics }, (_, at) => `p${at + 1}`) },
  }),
  perFrame({ params }) {
    const found = new Int32Array(params.harmonics);
    return (inputs) => {
      const fundamentals = asCandidates(inputs.candidates).filter(({ salience }) => salience > 0);
      const hz = new Float64Array(fundamentals.map((candidate) => candidate.hz)).sort();
      const places = new Int32Array(hz.length * found.length);
      const values = new Float32Array(places.length);
      for (let row = 0, at = 0; row < hz.length; row++) {
        findHarmonics(inputs.peaks, hz[row], params, found);
        for (const place of found) {
          places[at] = place;
          values[at++] = place === MISSING ? 0 : inputs.peaks[place].amplitude;
        }
      }
      return { patterns: { hz, values, places } };
    };
  },
});
