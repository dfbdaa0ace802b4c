import { renderTones } from '../../dsp/synthesis.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import type { Note, NoteEvent } from '../../music/notes.ts';
import { DEMO_SCORE, parseScore } from '../../music/score-text.ts';
import { audio, notes } from '../ports.ts';

function eventsOf(score: readonly Note[]): NoteEvent[] {
  const ends = score.map((note) => ({ time: note.offset, event: { type: 'noteOff', ...note } as const }));
  const starts = score.map(({ onset, midi, hz, velocity, confidence }) => ({
    time: onset,
    event: { type: 'noteOn', onset, midi, hz, velocity, confidence } as const,
  }));
  return [...ends, ...starts].sort((a, b) => a.time - b.time).map(({ event }) => event);
}

export default defineNode({
  type: 'synthesiser',
  family: 'signal',
  purpose: 'Plays a written score with harmonic tones: test audio whose truth is known.',
  inputs: {},
  outputs: { audio: port(audio, 'The sound.'), notes: port(notes, 'The notes that were played.') },
  params: {
    score: param.text({
      description:
        'Entries parted by semicolons. Each has an onset and a duration in seconds, then pitches: `0 1.5 C4 E4 659Hz`.',
      default: DEMO_SCORE,
    }),
    harmonics: param.integer({
      description: 'Partials in each tone.',
      default: 12,
      min: 1,
      max: 64,
      tooLow: 'Methods that sum harmonics find little to sum.',
      tooHigh: 'The partials of different notes crowd each other.',
    }),
    rolloff: param.number({
      description: 'Harmonic h has the amplitude 1 / h to this power.',
      default: 1.3,
      min: 0,
      max: 4,
      tooLow: 'The tone buzzes, and invites octave errors.',
      tooHigh: 'It is nearly a sine.',
    }),
    decay: param.number({
      description: 'How fast a tone fades.',
      unit: 'dB/s',
      default: 4,
      min: 0,
      max: 100,
      tooLow: 'Tones hold like an organ’s.',
      tooHigh: 'Tones are inaudible before their written end.',
    }),
    noise: param.number({
      description: 'The amplitude of added white noise. A fundamental has 0.1.',
      default: 0.0005,
      min: 0,
      max: 1,
      tooLow: 'The audio is cleaner than any recording.',
      tooHigh: 'The tones drown.',
    }),
    tuning: param.number({
      description: 'The frequency of A4, for pitches that are written as names.',
      unit: 'Hz',
      default: 440,
      min: 400,
      max: 480,
      tooLow: 'Below 428 Hz, notes are heard a semitone lower.',
      tooHigh: 'Above 452 Hz, notes are heard a semitone higher.',
    }),
  },
  formats({ params, reject }) {
    parseScore(params.score, params.tuning, (fault) => reject('score', fault));
    return { audio: { sampleRate: 44100, hop: 1 } };
  },
  source({ params, outputFormats, reject }) {
    const score = parseScore(params.score, params.tuning, (fault) => reject('score', fault));
    return {
      *audio() {
        let index = 0;
        for (const data of renderTones(score, params, outputFormats.audio.sampleRate)) {
          yield { index, data };
          index += data.length;
        }
      },
      notes: () => eventsOf(score).map((data, index) => ({ index, data })),
    };
  },
});
