import { partialSteps, subtractPartials } from '../../dsp/partial-weights.ts';
import { defineNode, port, timeOf } from '../../graph-runtime/declare/index.ts';
import { reusingInputs } from '../../graph-runtime/run/recycling.ts';
import { pitches, semitones, vector } from '../ports.ts';
import { weightParams } from '../tracking/partial-subtraction-params.ts';
import { copierFor, needNoteTable, restInput, weightsInput } from './note-tables.ts';

export default defineNode({
  type: 'subtract-partials',
  family: 'subtraction',
  purpose: 'Takes a playing note’s partials from the notes above, and nudges the weights that left or took too much.',
  paper: 'Robertson and Plumbley 2009, section 2.5, Eq. 5',
  equation: 'A(m + h[k]) ← A(m + h[k]) − Wm(k) · A(m)',
  latex: String.raw`A(m + h[k]) \leftarrow \\ A(m + h[k]) - W_m(k) \, A(m)`,
  inputs: { note: port(pitches, 'The playing note, if any.'), rest: restInput, weights: weightsInput },
  outputs: {
    rest: port(semitones, 'The amplitudes without that note. None falls below 0.'),
    weights: port(vector, 'The weights after the feedback.'),
  },
  params: { feedback: weightParams.feedback, spread: weightParams.spread, maxWeight: weightParams.maxWeight },
  formats: ({ formats, reject }) => needNoteTable('weights', formats.weights, reject),
  perFrame({ params, formats }) {
    const steps = partialSteps(formats.weights.columns.length);
    const tables = copierFor(formats.weights.rows * steps.length);
    const nudge = params.feedback * timeOf(1, formats.rest);
    const semitoneArrays = copierFor();
    return reusingInputs(
      ({ note, rest, weights }) => {
        if (note.length === 0) return { rest, weights };
        const salience = semitoneArrays.copy(rest.salience);
        const table = tables.copy(weights);
        for (const { midi } of note)
          if (salience[midi] > 0) subtractPartials(salience, table, steps, midi, nudge, params);
        return { rest: { salience, hz: rest.hz }, weights: table };
      },
      tables,
      semitoneArrays,
    );
  },
});
