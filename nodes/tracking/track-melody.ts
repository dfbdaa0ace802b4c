import { defineNode, framesIn, optionalPort, param, port, timeOf } from '../../graph-runtime/declare/index.ts';
import { MelodyTracker } from '../../music/melody-tracker.ts';
import { notes, pitches, semitones, vector } from '../ports.ts';
import { velocityMeter } from './loudness.ts';
import { noteParams, velocityPorts } from './note-params.ts';
import { checkOnsets } from './pick-onsets.ts';

const likelihood = { min: 0.03, max: 0.97 };

export default defineNode({
  type: 'track-melody',
  family: 'tracking',
  purpose: 'Finds the likeliest single line in the likelihood of each note and in onsets.',
  details:
    'Viterbi’s search weighs rests, held notes and new ones over the whole look-ahead. There are never two notes at ' +
    'once. The pitches are the measured curve, through vibrato, scoops and notes that are too short to keep.',
  inputs: {
    semitones: port(semitones, 'The likelihood that each note sounds, from 0 to 1.'),
    onsets: optionalPort(vector, 'From pick-onsets, with a low threshold. Unwired, repeated notes merge.'),
    ...velocityPorts,
  },
  outputs: { notes: port(notes, 'The notes.'), pitches: port(pitches, 'At most one pitch in each frame.') },
  params: {
    ...noteParams,
    holdThreshold: param.number({
      description: 'The likelihood at which a note and a rest are equally good.',
      default: 0.3,
      ...likelihood,
      tooLow: 'Notes ring on into their echo.',
      tooHigh: 'Soft notes are missed.',
    }),
    repeatThreshold: param.number({
      description: 'The strength that an onset needs to start a new note on the same pitch.',
      default: 0.5,
      ...likelihood,
      tooLow: 'Held notes are split.',
      tooHigh: 'Syllables on one pitch merge.',
    }),
    entryTime: param.number({
      description: 'How long a note without an onset must be certain to be worth starting.',
      unit: 's',
      default: 0.2,
      min: 0,
      max: 2,
      tooLow: 'A scoop or a slide becomes several notes.',
      tooHigh: 'Short slurred notes are missed.',
    }),
    drift: param.number({
      description: 'How much the semitones beside a note count for it.',
      default: 0.5,
      min: 0,
      max: 0.95,
      tooLow: 'A note that drifts is split.',
      tooHigh: 'Slurred semitones merge.',
    }),
    lookAhead: param.number({
      description: 'How long each decision waits.',
      unit: 's',
      default: 0.5,
      min: 0,
      max: 3,
      tooLow: 'Notes without an onset start late.',
      tooHigh: 'The notes come late.',
    }),
  },
  formats({ formats, reject }) {
    checkOnsets(formats.onsets, reject);
    return {};
  },
  lookAhead: ({ params }) => params.lookAhead,
  stepwise({ params, formats }, emit) {
    const lag = framesIn(params.lookAhead, formats.semitones);
    const tracker = new MelodyTracker(params, timeOf(1, formats.semitones), lag, emit.notes);
    const undecided: number[] = [];
    return {
      next({ semitones: { salience, hz }, onsets, spectrum, reference }, { index, time }) {
        undecided.push(index);
        const velocityAt = velocityMeter(spectrum, formats.spectrum, reference);
        const decided = tracker.step({ time, salience, hz, onsets, velocityAt });
        if (decided) emit.pitches(decided, undecided.shift());
      },
      end() {
        for (const decided of tracker.end()) emit.pitches(decided, undecided.shift());
      },
    };
  },
});
