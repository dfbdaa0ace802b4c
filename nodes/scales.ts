import { param } from '../graph-runtime/declare/index.ts';
import type { ValuesOf } from '../graph-runtime/declare/param.ts';

const TONICS = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'];

/** Semitones above the tonic. */
const SCALES = {
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  'harmonic-minor': [0, 2, 3, 5, 7, 8, 11],
  'major-pentatonic': [0, 2, 4, 7, 9],
  'minor-pentatonic': [0, 3, 5, 7, 10],
  blues: [0, 3, 5, 6, 7, 10],
};

export const scaleParams = {
  tonic: param.choice({
    description: 'The scale’s first note.',
    choices: Object.fromEntries(TONICS.map((name) => [name, `A scale on ${name}.`])),
    default: 'C',
  }),
  scale: param.choice({
    description: 'The kind of scale. For a church mode, choose the major scale that has the same notes.',
    choices: {
      chromatic: 'Every note passes.',
      major: 'On C: C D E F G A B.',
      minor: 'On A: A B C D E F G.',
      'harmonic-minor': 'On A: A B C D E F G#.',
      'major-pentatonic': 'On C: C D E G A.',
      'minor-pentatonic': 'On A: A C D E G.',
      blues: 'On A: A C D Eb E G.',
    },
    default: 'chromatic',
  }),
};

/** Gives the test of whether a MIDI note belongs to the scale. */
export function scaleTest({ tonic, scale }: ValuesOf<typeof scaleParams>): (midi: number) => boolean {
  const classes = new Set(SCALES[scale].map((step) => (TONICS.indexOf(tonic) + step) % 12));
  return (midi) => classes.has(((midi % 12) + 12) % 12);
}
