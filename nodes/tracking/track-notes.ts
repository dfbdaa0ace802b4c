import { defineNode, framesIn, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import { type HeardPitch, NoteTracker } from '../../music/note-tracker.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { notes, pitches, semitones, spectrum, value, vector } from '../ports.ts';
import { levelOfPitch, velocityOf } from './loudness.ts';
import { ONSET_COLUMNS } from './pick-onsets.ts';

const VELOCITY_WITHOUT_SPECTRUM = 80;
const likelihood = { min: 0.01, max: 1 };

export default defineNode({
  type: 'track-notes',
  family: 'tracking',
  purpose: 'Makes notes and pitches from the likelihood of each note and from onsets.',
  details:
    'A note starts at an onset, or without one if it is likely for long enough. It lasts while it stays likely, and a ' +
    'strong onset splits it. The pitches are those of the notes.',
  inputs: {
    semitones: port(semitones, 'The likelihood that each note sounds, from 0 to 1.'),
    onsets: optionalPort(vector, 'From pick-onsets. Unwired, repeated notes merge.'),
    spectrum: optionalPort(spectrum, `For velocities. Unwired, all are ${VELOCITY_WITHOUT_SPECTRUM}.`),
    reference: optionalPort(value, 'The level that gives a velocity of 90. Unwired, it is 1, as in normalised audio.'),
  },
  outputs: { notes: port(notes, 'The notes.'), pitches: port(pitches, 'The pitches of the notes in each frame.') },
  params: {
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
      description: 'The lowest MIDI note. 21 is A0.',
      default: 21,
      min: 0,
      max: 127,
      tooLow: 'Rumble can become a note.',
      tooHigh: 'Bass notes are lost.',
    }),
    highestNote: param.integer({
      description: 'The highest MIDI note. 108 is C8.',
      default: 108,
      min: 0,
      max: 127,
      atLeast: 'lowestNote',
      tooLow: 'High notes are lost.',
      tooHigh: 'Squeaks can become notes.',
    }),
    repeatThreshold: param.number({
      description: 'The strength that an onset needs to split a sounding note.',
      default: 0.7,
      ...likelihood,
      tooLow: 'Held notes are split when others start.',
      tooHigh: 'Repeated notes merge.',
    }),
    entryThreshold: param.number({
      description: 'The likelihood at which a note starts without an onset.',
      default: 0.8,
      ...likelihood,
      tooLow: 'Overtones and echoes become notes.',
      tooHigh: 'Notes that fade in are missed.',
    }),
    entryTime: param.number({
      description: 'How long a note without an onset must last.',
      unit: 's',
      default: 0.12,
      min: 0,
      max: 2,
      tooLow: 'Overtones and echoes become notes.',
      tooHigh: 'Short slurred notes are missed.',
    }),
    holdThreshold: param.number({
      description: 'The likelihood that keeps a note sounding.',
      default: 0.2,
      ...likelihood,
      tooLow: 'Notes ring on into their echo.',
      tooHigh: 'Notes end early or break up.',
    }),
    longestGap: param.number({
      description: 'A note survives a dip of this length.',
      unit: 's',
      default: 0.07,
      min: 0,
      max: 2,
      tooLow: 'Notes break up.',
      tooHigh: 'Separate notes merge, and live notes are released late.',
    }),
    lookAhead: param.number({
      description:
        'How long pitches wait for their note to be confirmed, or shortestNote if longer. Notes never wait for it.',
      unit: 's',
      default: 0.3,
      min: 0,
      max: 2,
      tooLow: 'The pitches lack the first frames of some notes.',
      tooHigh: 'The pitches come late.',
    }),
  },
  formats({ formats: { onsets }, reject }) {
    if (onsets && (onsets.columns.join() !== ONSET_COLUMNS.join() || onsets.rows !== MIDI_NOTES)) {
      reject(
        'onsets',
        `must have the columns ${ONSET_COLUMNS.join(' and ')} for each MIDI note, as pick-onsets gives.`,
      );
    }
    return {};
  },
  lookAhead: ({ params }) => Math.max(params.lookAhead, params.shortestNote),
  stepwise({ params, formats }, emit) {
    const tracker = new NoteTracker(params, formats.semitones.hop / formats.semitones.sampleRate, emit.notes);
    const delay = framesIn(Math.max(params.lookAhead, params.shortestNote), formats.semitones);
    const waiting: { index: number; heard: HeardPitch[] }[] = [];
    const release = (keep: number): void => {
      for (const { index, heard } of waiting.splice(0, waiting.length - keep)) {
        const confirmed = heard.filter(({ note }) => note.confirmed).map(({ pitch }) => pitch);
        emit.pitches(
          confirmed.sort((a, b) => a.hz - b.hz),
          index,
        );
      }
    };
    return {
      next({ semitones: { salience, hz }, onsets, spectrum: magnitudes, reference = 1 }, { index, time }) {
        const velocityAt = (pitchHz: number): number =>
          magnitudes && formats.spectrum && reference > 0
            ? velocityOf(levelOfPitch(magnitudes, formats.spectrum, pitchHz) / reference)
            : VELOCITY_WITHOUT_SPECTRUM;
        waiting.push({ index, heard: tracker.step({ time, salience, hz, onsets, velocityAt }) });
        release(delay);
      },
      end() {
        tracker.end();
        release(0);
      },
    };
  },
});
