import { partialSteps, powerOf } from '../../dsp/partial-weights.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { reusingInputs } from '../../graph-runtime/run/recycling.ts';
import { pitches, semitones } from '../ports.ts';
import { ruleParams } from '../tracking/partial-subtraction-params.ts';
import { mediansInput, needNoteTable, NO_NOTES, powerInput, restInput, weightsInput, withNote } from './note-tables.ts';

export default defineNode({
  type: 'note-on-rule',
  family: 'subtraction',
  purpose: 'Passes a note that may start: one that is loud enough, and whose power has risen.',
  details:
    'The rise is taken before subtraction, or else the end of a note would make its partials rise. An `expression` can ' +
    'take this node’s place, with the note as `a` and its power as `b`: the note starts where the result is above 0.',
  paper: 'Robertson and Plumbley 2009, section 2.4, Eq. 2',
  equation: 'P(m) > θ+ · P̄(m)  and  Pt(m) / Pt−1(m) > θr  and  A(m) > θa · Ā(m)',
  latex: String.raw`P(m) > \theta_+ \, \bar P(m) \\ \text{and } \frac{P_t(m)}{P_{t-1}(m)} > \theta_r \\ \text{and } A(m) > \theta_a \, \bar A(m)`,
  inputs: {
    note: port(pitches, 'The note in hand.'),
    power: powerInput,
    rest: restInput,
    medians: mediansInput,
    weights: weightsInput,
    now: port(semitones, 'This frame’s amplitudes, before subtraction.'),
    earlier: port(semitones, 'Those of an earlier frame, from a `delay`.'),
  },
  outputs: { starts: port(pitches, 'The note, or nothing.') },
  params: { onPower: ruleParams.onPower, onAmplitude: ruleParams.onAmplitude, onRise: ruleParams.onRise },
  formats({ formats, reject }) {
    needNoteTable('medians', formats.medians, reject, 2);
    return needNoteTable('weights', formats.weights, reject);
  },
  perFrame({ params: { onPower, onAmplitude, onRise }, formats }) {
    const steps = partialSteps(formats.weights.columns.length);
    return reusingInputs(({ note, power, rest, medians, weights, now, earlier }) => {
      let starts = NO_NOTES;
      for (const pitch of note) {
        const { midi } = pitch;
        const mayStart =
          rest.salience[midi] > onAmplitude * medians[2 * midi] &&
          power.salience[midi] > onPower * medians[2 * midi + 1] &&
          powerOf(now.salience, weights, steps, midi) > onRise * powerOf(earlier.salience, weights, steps, midi);
        if (mayStart) starts = withNote(starts, pitch);
      }
      return { starts };
    });
  },
});
