import { learnWeights, partialSteps } from '../../dsp/partial-weights.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { reusingInputs } from '../../graph-runtime/run/recycling.ts';
import { pitches, semitones, vector } from '../ports.ts';
import { weightParams } from '../tracking/partial-subtraction-params.ts';
import { copierFor, needNoteTable, restInput, weightsInput } from './note-tables.ts';

export default defineNode({
  type: 'learn-weights',
  family: 'subtraction',
  purpose: 'Adds a young note’s partials to the mean weights of that note and its neighbours.',
  paper: 'Robertson and Plumbley 2009, Eq. 3',
  equation: 'W*(k) = A(m + h[k]) / A(m)',
  latex: String.raw`W^*(k) = \frac{A(m + h[k])}{A(m)}`,
  inputs: {
    note: port(pitches, 'The note to learn from, if any.'),
    rest: restInput,
    weights: weightsInput,
    counts: port(semitones, 'How many observations each note’s weights have had.'),
  },
  outputs: {
    weights: port(vector, 'The new means.'),
    counts: port(semitones, 'The new counts.', { sameAs: 'counts' }),
  },
  params: { spread: weightParams.spread, prior: weightParams.prior, maxWeight: weightParams.maxWeight },
  formats: ({ formats, reject }) => needNoteTable('weights', formats.weights, reject),
  perFrame({ params, formats }) {
    const steps = partialSteps(formats.weights.columns.length);
    const tables = copierFor(formats.weights.rows * steps.length);
    const semitoneArrays = copierFor();
    return reusingInputs(
      ({ note, rest, weights, counts }) => {
        if (note.length === 0) return { weights, counts };
        const [table, salience] = [tables.copy(weights), semitoneArrays.copy(counts.salience)];
        for (const { midi } of note) {
          if (rest.salience[midi] > 0) learnWeights(rest.salience, table, steps, midi, salience, params);
        }
        return { weights: table, counts: { salience, hz: counts.hz } };
      },
      tables,
      semitoneArrays,
    );
  },
});
