import { MIDI_NOTES, noteName, parseNoteName } from '../music/pitch-scale.ts';

/** What every parameter that is a MIDI note has in common. */
export const midiNote = {
  unit: 'MIDI',
  min: 0,
  max: MIDI_NOTES - 1,
  names: { hint: 'a note name such as C3', parse: parseNoteName, nameOf: noteName },
};
