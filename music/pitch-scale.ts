export const MIDI_NOTES = 128;
export const STANDARD_TUNING_HZ = 440;

const NOTE_NAMES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];
const LETTER_STEPS: Readonly<Record<string, number>> = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };

/** Fractional: round it for the nearest note. */
export function hzToMidi(hz: number, tuningHz: number = STANDARD_TUNING_HZ): number {
  return 69 + 12 * Math.log2(hz / tuningHz);
}

export function midiToHz(midi: number, tuningHz: number = STANDARD_TUNING_HZ): number {
  return tuningHz * 2 ** ((midi - 69) / 12);
}

/** MIDI 60 is C4. */
export function noteName(midi: number): string {
  const note = Math.round(midi);
  return `${NOTE_NAMES[((note % 12) + 12) % 12]}${Math.floor(note / 12) - 1}`;
}

/** The MIDI number of a name such as `C4`, `f#3` or `B♭2`, or `undefined` if the text is no note name. */
export function parseNoteName(text: string): number | undefined {
  const match = /^([A-Ga-g])([#♯b♭]?)(-1|\d)$/.exec(text);
  if (!match) return undefined;
  const [, letter, accidental, octave] = match;
  const shift = accidental === '' ? 0 : '#♯'.includes(accidental) ? 1 : -1;
  return 12 * (Number(octave) + 1) + LETTER_STEPS[letter.toUpperCase()] + shift;
}
