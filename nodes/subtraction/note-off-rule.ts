import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { reusingInputs } from '../../graph-runtime/run/recycling.ts';
import { pitches } from '../ports.ts';
import { ruleParams } from '../tracking/partial-subtraction-params.ts';
import { mediansInput, needNoteTable, NO_NOTES, powerInput, withNote } from './note-tables.ts';

export default defineNode({
  type: 'note-off-rule',
  family: 'subtraction',
  purpose: 'Passes a note that should end, because its power has fallen.',
  details:
    'An `expression` can take this node’s place, with the note as `a` and its power as `b`: the note ends where the ' +
    'result is above 0.',
  paper: 'Robertson and Plumbley 2009, section 2.4',
  equation: 'P(m) ≤ θ− · P̄(m)',
  latex: String.raw`P(m) \le \theta_- \, \bar P(m)`,
  inputs: { note: port(pitches, 'The note in hand.'), power: powerInput, medians: mediansInput },
  outputs: { ends: port(pitches, 'The note, with a salience of 1, or nothing.') },
  params: { offPower: ruleParams.offPower },
  formats: ({ formats, reject }) => needNoteTable('medians', formats.medians, reject, 2),
  perFrame: ({ params: { offPower } }) =>
    reusingInputs(({ note, power, medians }) => {
      let ends = NO_NOTES;
      for (const { hz, midi } of note) {
        if (power.salience[midi] <= offPower * medians[2 * midi + 1]) ends = withNote(ends, { hz, midi, salience: 1 });
      }
      return { ends };
    }),
});
