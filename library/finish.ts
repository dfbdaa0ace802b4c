// The last steps from a result to a file, for both hosts: a part of the recording, its beat, and the grid.
import { findBeat } from '../dsp/find-beat.ts';
import type { OutputOptions } from '../formats/output/formats.ts';
import { InputError } from '../graph-runtime/errors.ts';
import { type Beat, quantiseNotes, type Quantising } from '../music/beat.ts';
import { cutTo, delayed, type Span } from '../music/note-changes.ts';
import type { AudioSource, Note, PitchFrame } from '../music/notes.ts';
import { samplesBetween } from './excerpt.ts';

/** Seconds that are heard on each side of a part, so that the notes at its edges are found as in the whole. */
const MARGIN = 2;

export interface Part extends Span {
  /** Times count from the start of the part, and not from that of the recording. */
  readonly fromZero?: boolean;
}

export interface BeatOptions {
  readonly tempo?: number | 'auto';
  readonly firstBeat?: number;
  readonly quantise?: Quantising;
}

/** How much earlier a time is in the output than in the recording. */
const startOf = (part: Part | undefined): number => (part?.fromZero ? part.from : 0);

export function noteInPart(note: Note, part: Part): Note | undefined {
  const cut = cutTo(note, part);
  return cut && part.fromZero ? delayed(cut, -part.from) : cut;
}

export function frameInPart({ time, pitches }: PitchFrame, part: Part): PitchFrame | undefined {
  // A frame's time is a sum of two rounded numbers, which may fall just short of an edge that it lies on.
  const place = time + 1e-9;
  return place >= part.from && place < part.to ? { time: Math.max(0, time - startOf(part)), pitches } : undefined;
}

/** What must be heard to transcribe a part, and where in the recording that starts. It streams, as the whole does. */
export function audioAround(audio: AudioSource, { from, to }: Span): { audio: AudioSource; start: number } {
  const { sampleRate } = audio;
  // A whole second is a whole number of samples, and of the default preset's frames.
  const start = Math.max(0, Math.floor(from - MARGIN));
  const [first, end] = [start, to + MARGIN].map((time) => Math.round(time * sampleRate));
  async function* open(): AsyncGenerator<Float32Array> {
    const read = yield* samplesBetween(audio, first, end);
    if (from > 0 && read <= from * sampleRate) {
      throw new InputError(
        `The part starts at ${from} s, but the recording ends at ${(read / sampleRate).toFixed(2)} s.`,
      );
    }
  }
  const length = audio.length && Math.max(1, Math.min(end, audio.length) - first);
  return { audio: { sampleRate, length, open }, start };
}

/** A tempo alone only names the MIDI file's grid, whose beats then count from 0 s. */
export const needsBeat = ({ tempo, firstBeat, quantise }: BeatOptions): boolean =>
  tempo === 'auto' || firstBeat !== undefined || quantise !== undefined;

/** The beat that the options give, with what they leave open found in the notes. */
function beatFor(notes: readonly Note[], { tempo, firstBeat }: BeatOptions): Beat | undefined {
  const given = tempo === 'auto' ? undefined : tempo;
  if (given !== undefined && firstBeat !== undefined) return { tempo: given, firstBeat };
  const found = findBeat(notes, given);
  return found && { tempo: found.tempo, firstBeat: firstBeat ?? found.firstBeat };
}

/**
 * Notes on their beat, with the options that put a MIDI file on it. With no steady beat, they stay as played. The notes
 * and those options are in the time of the part, and `firstBeat` and `beat` in that of the recording.
 */
export function onTheBeat(
  notes: readonly Note[],
  options: BeatOptions,
  part?: Part,
): { notes: readonly Note[]; beat?: Beat; timing: OutputOptions } {
  const [{ tempo, quantise }, start] = [options, startOf(part)];
  const firstBeat = options.firstBeat === undefined ? undefined : options.firstBeat - start;
  const timing = needsBeat(options) ? beatFor(notes, { tempo, firstBeat }) : undefined;
  if (!timing) return { notes, timing: { tempo: tempo === 'auto' ? undefined : tempo } };
  const beat = { ...timing, firstBeat: timing.firstBeat + start };
  return { notes: quantise ? quantiseNotes(notes, timing, quantise) : notes, beat, timing };
}
