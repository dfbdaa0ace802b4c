// Parts of a recording, for work that need not hear all of it.
import type { Annotation } from '../music/measures/index.ts';
import type { AudioSource } from '../music/notes.ts';

const BLOCKS_PER_SECOND = 10;

/** Streams the samples from index `first` up to `end`, and returns how far into the recording it has read. */
export async function* samplesBetween(
  audio: AudioSource,
  first: number,
  end: number,
): AsyncGenerator<Float32Array, number> {
  let read = 0;
  for await (const chunk of audio.open()) {
    const part = chunk.subarray(Math.max(0, first - read), end - read);
    if (part.length > 0) yield part;
    if ((read += chunk.length) >= end) break;
  }
  return read;
}

/** The samples from `start`, for `seconds` at most, in memory. */
export async function excerptOf(audio: AudioSource, start: number, seconds: number): Promise<AudioSource> {
  const { sampleRate } = audio;
  const [first, end] = [start, start + seconds].map((time) => Math.round(time * sampleRate));
  const samples = new Float32Array(Math.min(end - first, audio.length || Infinity));
  let length = 0;
  for await (const part of samplesBetween(audio, first, first + samples.length)) {
    samples.set(part, length);
    length += part.length;
  }
  return { sampleRate, length, open: () => [samples.subarray(0, length)] };
}

/** Where the loudest `seconds` start, and the level of the loudest moment, in decibels below full scale. */
export async function loudestPart(
  audio: AudioSource,
  seconds: number,
  signal?: AbortSignal,
): Promise<{ start: number; peakDb: number }> {
  const size = Math.round(audio.sampleRate / BLOCKS_PER_SECOND);
  const powers: number[] = [];
  let [sum, squares, taken] = [0, 0, 0];
  for await (const chunk of audio.open()) {
    signal?.throwIfAborted();
    for (let at = 0; at < chunk.length; at++) {
      sum += chunk[at];
      squares += chunk[at] * chunk[at];
      if (++taken < size) continue;
      powers.push(Math.max(0, squares / size - (sum / size) ** 2));
      sum = squares = taken = 0;
    }
  }
  // Amplitudes are added, not powers, so that one bang does not outweigh the music.
  const span = Math.round(seconds * BLOCKS_PER_SECOND);
  let [total, most, start, peak] = [0, 0, 0, 0];
  for (const [at, power] of powers.entries()) {
    total += Math.sqrt(power) - Math.sqrt(powers[at - span] ?? 0);
    if (total > most) [most, start] = [total, Math.max(0, at + 1 - span)];
    peak = Math.max(peak, power);
  }
  return { start: (start * size) / audio.sampleRate, peakDb: 10 * Math.log10(peak) };
}

/** The truth of an excerpt. A note that sounds across an end is cut there. */
export function truthOfExcerpt({ frames, notes, silentHop }: Annotation, start: number, seconds: number): Annotation {
  const end = start + seconds;
  return {
    silentHop,
    frames: frames
      ?.filter(({ time }) => time >= start && time < end)
      .map(({ time, pitches }) => ({ time: time - start, pitches })),
    notes: notes
      ?.filter(({ onset, offset }) => onset < end && offset > start)
      .map(({ onset, offset, hz }) => ({
        hz,
        onset: Math.max(0, onset - start),
        offset: Math.min(end, offset) - start,
      })),
  };
}

/** From the first pitch to the last, in seconds. */
export function soundingSpan({ frames = [], notes = [] }: Annotation): [first: number, last: number] {
  const times = [
    ...frames.filter(({ pitches }) => pitches.length > 0).map(({ time }) => time),
    ...notes.flatMap(({ onset, offset }) => [onset, offset]),
  ].sort((a, b) => a - b);
  return [times.at(0) ?? 0, times.at(-1) ?? 0];
}
