import { learnMedians } from '../../dsp/note-rules.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { reusingInputs } from '../../graph-runtime/run/recycling.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { pitches, vector } from '../ports.ts';
import { ruleParams } from '../tracking/partial-subtraction-params.ts';
import { copierFor, mediansInput, needNoteTable, restInput } from './note-tables.ts';

export default defineNode({
  type: 'learn-medians',
  family: 'subtraction',
  purpose: 'Moves a young note’s running medians towards its amplitude and its power.',
  paper: 'Robertson and Plumbley 2009, Eq. 4',
  equation: 'Ā(m) ← (1 − α) · Ā(m) + α · A(m)',
  latex: String.raw`\bar A(m) \leftarrow (1 - \alpha) \, \bar A(m) + \alpha \, A(m)`,
  inputs: {
    note: port(pitches, 'The note to learn from, if any, with its power as salience.'),
    rest: restInput,
    medians: mediansInput,
  },
  outputs: { medians: port(vector, 'The new medians.') },
  params: { medianRate: ruleParams.medianRate },
  formats: ({ formats, reject }) => needNoteTable('medians', formats.medians, reject, 2),
  perFrame({ params }) {
    const tables = copierFor(2 * MIDI_NOTES);
    return reusingInputs(({ note, rest, medians: old }) => {
      if (note.length === 0) return { medians: old };
      const medians = tables.copy(old);
      for (const { midi, salience } of note) {
        if (rest.salience[midi] > 0) learnMedians(medians, midi, rest.salience[midi], salience, params.medianRate);
      }
      return { medians };
    }, tables);
  },
});
