// What the trackers of likelihoods have in common.
import { optionalPort, param } from '../../graph-runtime/declare/index.ts';
import { midiNote } from '../midi-note.ts';
import { spectrum, value } from '../ports.ts';
import { VELOCITY_WITHOUT_SPECTRUM } from './loudness.ts';

export const velocityPorts = {
  spectrum: optionalPort(spectrum, `For velocities. Unwired, all are ${VELOCITY_WITHOUT_SPECTRUM}.`),
  reference: optionalPort(value, 'The level that gives a velocity of 90. Unwired, it is 1, as in normalised audio.'),
};

export const noteParams = {
  shortestNote: param.number({
    description: 'Shorter notes are dropped. Live, each note waits this long from its onset.',
    unit: 's',
    default: 0.05,
    min: 0,
    max: 1,
    tooLow: 'Clicks and slips become notes.',
    tooHigh: 'Fast and staccato notes are lost.',
  }),
  lowestNote: param.integer({
    ...midiNote,
    description: 'The lowest note that can be found. A piano’s is A0.',
    default: 21,
    tooLow: 'Rumble can become a note.',
    tooHigh: 'Bass notes are lost.',
  }),
  highestNote: param.integer({
    ...midiNote,
    description: 'The highest note that can be found. A piano’s is C8.',
    default: 108,
    atLeast: 'lowestNote',
    tooLow: 'High notes are lost.',
    tooHigh: 'Squeaks can become notes.',
  }),
};
