import { addPowers, partialSteps } from '../../dsp/partial-weights.ts';
import { defineNode, optionalPort, port } from '../../graph-runtime/declare/index.ts';
import { reusingInputs } from '../../graph-runtime/run/recycling.ts';
import { pitches, semitones } from '../ports.ts';
import { newSemitoneArray } from '../salience/as-semitones.ts';
import { copierFor, needNoteTable, weightsInput } from './note-tables.ts';

export default defineNode({
  type: 'note-power',
  family: 'subtraction',
  purpose: 'Sums the weighted partials of every note.',
  details: 'With `before` and `above` wired, it brings only the notes above one up to date, as after its subtraction.',
  paper: 'Robertson and Plumbley 2009, Eq. 1',
  equation: 'P(m) = Σk Wm(k) · A(m + h[k])',
  latex: String.raw`P(m) = \sum_k W_m(k) \, A(m + h[k])`,
  inputs: {
    amplitudes: port(semitones, 'The amplitude of each note (A).'),
    weights: weightsInput,
    before: optionalPort(semitones, 'The power so far.'),
    above: optionalPort(pitches, 'The notes up to the lowest of these keep their power. With none, all keep it.'),
  },
  outputs: { power: port(semitones, 'The power of each note (P).') },
  params: {},
  formats({ formats, reject }) {
    if (formats.above && !formats.before) reject('before', 'needs a wire, since "above" has one.');
    return needNoteTable('weights', formats.weights, reject);
  },
  perFrame({ formats }) {
    const steps = partialSteps(formats.weights.columns.length);
    const semitoneArrays = copierFor();
    return reusingInputs(({ amplitudes, weights, before, above }) => {
      if (before && above?.length === 0) return { power: before };
      const first = above ? Math.max(0, above[0].midi + 1) : 0;
      const salience = before && above ? semitoneArrays.copy(before.salience).fill(0, first) : newSemitoneArray();
      addPowers(amplitudes.salience, weights, steps, first, salience);
      return { power: { salience, hz: amplitudes.hz } };
    }, semitoneArrays);
  },
});
