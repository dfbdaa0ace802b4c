import { defineNode, framesIn, port } from '../../graph-runtime/declare/index.ts';
import { reusingInputs } from '../../graph-runtime/run/recycling.ts';
import type { Pitch } from '../../music/notes.ts';
import { pitches } from '../ports.ts';
import { weightParams } from '../tracking/partial-subtraction-params.ts';
import { agesInput, NO_NOTES, powerInput, withNote } from './note-tables.ts';

function has(notes: readonly Pitch[], wanted: number): boolean {
  for (const { midi, salience } of notes) if (midi === wanted && salience > 0) return true;
  return false;
}

export default defineNode({
  type: 'note-state',
  family: 'subtraction',
  purpose:
    'Decides whether a note plays: by the off rule if it played in the last frame, and otherwise by the on rule.',
  paper: 'Robertson and Plumbley 2009, section 2.4',
  inputs: {
    note: port(pitches, 'The note in hand.'),
    starts: port(pitches, 'The note, with a salience above 0, if it may start.'),
    ends: port(pitches, 'The note, with a salience above 0, if it should end.'),
    power: powerInput,
    ages: agesInput,
  },
  outputs: {
    playing: port(pitches, 'The note if it plays, with its power as salience.'),
    young: port(pitches, 'The same, while it is young enough to learn from.'),
  },
  params: { learningTime: weightParams.learningTime },
  perFrame({ params, formats }) {
    const learningFrames = framesIn(params.learningTime, formats.note);
    return reusingInputs(({ note, starts, ends, power, ages }) => {
      let playing = NO_NOTES;
      let young = NO_NOTES;
      for (const { hz, midi } of note) {
        const age = ages.salience[midi];
        if (age > 0 ? has(ends, midi) : !has(starts, midi)) continue;
        const pitch = { hz, midi, salience: power.salience[midi] };
        playing = withNote(playing, pitch);
        if (age <= learningFrames) young = withNote(young, pitch);
      }
      return { playing, young };
    });
  },
});
