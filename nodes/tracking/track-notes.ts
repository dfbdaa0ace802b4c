import { defineNode, framesIn, optionalPort, param, port, timeOf } from '../../graph-runtime/declare/index.ts';
import { type HeardPitch, NoteTracker } from '../../music/note-tracker.ts';
import { notes, pitches, semitones, vector } from '../ports.ts';
import { velocityMeter } from './loudness.ts';
import { checkOnsets } from './pick-onsets.ts';
import { VoiceLimiter } from '../../music/voice-limiter.ts';
import { noteParams, velocityPorts } from './note-params.ts';

const likelihood = { min: 0.01, max: 1 };

export default defineNode({
  type: 'track-notes',
  family: 'tracking',
  purpose: 'Makes notes and pitches from the likelihood of each note and from onsets.',
  details:
    'A note starts at an onset, or without one if it is likely for long enough. It lasts while it stays likely, and a ' +
    'strong onset splits it. The pitches are those of the notes.',
  inputs: {
    semitones: port(
      semitones,
      'The likelihood that each note sounds, from 0 to 1. `normalise-salience` puts a salience in that range.',
    ),
    onsets: optionalPort(vector, 'From pick-onsets. Unwired, repeated notes merge.'),
    ...velocityPorts,
  },
  outputs: { notes: port(notes, 'The notes.'), pitches: port(pitches, 'The pitches of the notes in each frame.') },
  params: {
    ...noteParams,
    repeatThreshold: param.number({
      description: 'The strength that an onset needs to split a sounding note.',
      default: 0.7,
      ...likelihood,
      tooLow: 'Held notes are split when others start.',
      tooHigh: 'Repeated notes merge.',
    }),
    heldThreshold: param.number({
      description:
        'The strength that it needs besides, once the note has sounded for 3 s. Above 0, a note that creeps in within ' +
        '1 s of such a note’s end must also last 1 s, or it is taken for the release.',
      default: 0,
      min: 0,
      max: 1,
      tooLow: 'The swells of a pad or a choir split its notes.',
      tooHigh: 'Slow repeats merge.',
    }),
    sureThreshold: param.number({
      description: 'The strength from which an onset gives a note at once. A fainter one waits for doubtTime.',
      default: 0,
      min: 0,
      max: 1,
      tooLow: 'Faint onsets give stray notes.',
      tooHigh: 'Live, most notes come late.',
    }),
    doubtTime: param.number({
      description: 'How long after a faint onset its note can be believed, if it then reaches entryThreshold.',
      unit: 's',
      default: 0.07,
      min: 0,
      max: 1,
      tooLow: 'Attacks give stray notes.',
      tooHigh: 'Soft notes come late, and short ones are lost.',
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
    fillGaps: param.toggle({
      description: 'Gives a pitch during such a dip too, if the note is back within lookAhead.',
      default: false,
    }),
    fadeTime: param.number({
      description:
        'A note that fades away ends this long before it falls below holdThreshold, as far as lookAhead allows.',
      unit: 's',
      default: 0,
      min: 0,
      max: 0.2,
      tooLow: 'With a low holdThreshold, every note ends late.',
      tooHigh: 'Notes end early.',
    }),
    voices: param.integer({
      description:
        'The most notes at once, or 0 for no limit. A weaker note is dropped whole, or ends where a stronger one starts.',
      default: 0,
      min: 0,
      max: 32,
      tooLow: 'Inner voices are lost.',
      tooHigh: 'Overtones and echoes stay as notes.',
    }),
    lookAhead: param.number({
      description:
        'How long pitches wait for their note to be confirmed, or shortestNote if longer. Notes wait for it only if voices are limited.',
      unit: 's',
      default: 0.3,
      min: 0,
      max: 2,
      tooLow: 'The pitches lack the first frames of some notes.',
      tooHigh: 'The pitches come late.',
    }),
  },
  formats({ formats: { onsets }, reject }) {
    checkOnsets(onsets, reject);
    return {};
  },
  lookAhead: ({ params }) => Math.max(params.lookAhead, params.shortestNote),
  stepwise({ params, formats }, emit) {
    const hop = timeOf(1, formats.semitones);
    const limiter = params.voices > 0 ? new VoiceLimiter(params, hop, emit.notes) : undefined;
    // Pitches and voices that are already sent cannot be taken back.
    const fadeTime = Math.min(params.fadeTime, Math.max(0, params.lookAhead - params.longestGap - hop));
    const tracker = new NoteTracker({ ...params, fadeTime }, hop, limiter ? () => {} : emit.notes);
    const delay = framesIn(Math.max(params.lookAhead, params.shortestNote), formats.semitones);
    const waiting: { index: number; time: number; heard: HeardPitch[] }[] = [];
    const release = (keep: number): void => {
      for (; waiting.length > keep; waiting.shift()) {
        const { index, time, heard } = waiting[0];
        const kept =
          limiter?.step(
            time,
            waiting.map((frame) => frame.heard),
          ) ?? heard;
        emit.pitches(
          kept
            .filter(({ note }) => note.confirmed && note.end > time)
            .map(({ pitch }) => pitch)
            .sort((a, b) => a.hz - b.hz),
          index,
        );
      }
    };
    return {
      next({ semitones: { salience, hz }, onsets, spectrum, reference }, { index, time }) {
        const velocityAt = velocityMeter(spectrum, formats.spectrum, reference);
        const heard = tracker.step({ time, salience, hz, onsets, velocityAt });
        if (limiter) for (const each of heard) each.velocity = velocityAt(each.pitch.hz);
        waiting.push({ index, time, heard });
        release(delay);
      },
      end() {
        tracker.end();
        release(0);
        limiter?.end();
      },
    };
  },
});
