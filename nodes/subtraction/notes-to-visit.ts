import { hasPartial } from '../../dsp/note-rules.ts';
import { partialSteps } from '../../dsp/partial-weights.ts';
import { defineNode, optionalPort, port } from '../../graph-runtime/declare/index.ts';
import type { Pitch } from '../../music/notes.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { pitches, semitones } from '../ports.ts';
import { asSemitones, pitchAt, salienceTypes, tuningInput } from '../salience/as-semitones.ts';
import { agesInput, needNoteTable, weightsInput } from './note-tables.ts';

export default defineNode({
  type: 'notes-to-visit',
  family: 'subtraction',
  purpose:
    'Lists the notes that could start or end: those that play, and each peak that has a partial among the peaks.',
  details: 'A lone twelfth does not count as a partial where the fifth is a peak, whose octave it may be.',
  paper: 'Robertson and Plumbley 2009, sections 2.3 and 2.4',
  inputs: {
    amplitudes: port(semitones, 'The amplitude of each note (A).'),
    heard: optionalPort(salienceTypes, 'This frame’s peaks, without decay. Unwired, every amplitude counts as a peak.'),
    ages: agesInput,
    weights: { ...weightsInput, description: 'Only its number of partials counts.' },
    tuning: tuningInput,
  },
  outputs: { notes: port(pitches, 'From low to high, with their amplitude as salience.') },
  params: {},
  formats: ({ formats, reject }) => needNoteTable('weights', formats.weights, reject),
  perFrame({ formats }) {
    const steps = partialSteps(formats.weights.columns.length);
    return ({ amplitudes, heard, ages, tuning }) => {
      const peaks = (heard ? asSemitones(heard, tuning) : amplitudes).salience;
      const notes: Pitch[] = [];
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        const mayChange = ages.salience[midi] > 0 || (peaks[midi] > 0 && hasPartial(peaks, midi, steps));
        if (mayChange) notes.push(pitchAt(amplitudes, midi, tuning));
      }
      return { notes };
    };
  },
});
