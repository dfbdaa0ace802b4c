// The Bach10 data set as published: each piece as a mix, and as four stems with a voice of the truth each.
import { basename } from 'node:path';
import { openAudio } from '../../cli/audio-file.ts';
import { openTruth } from '../../cli/scoring/annotation-file.ts';
import { findPairs } from '../../cli/scoring/pairs.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { voiceOf, type NamedPair } from '../../library/experiments/pair-names.ts';
import type { AnnotatedFrame } from '../../music/measures/annotation.ts';
import type { AudioSource } from '../../music/notes.ts';

export const VOICES = 4;

export interface Piece {
  readonly name: string;
  readonly mix: NamedPair;
  /** Empty unless all four are there. */
  readonly stems: readonly NamedPair[];
}

export interface Track {
  readonly audio: AudioSource;
  readonly truth: readonly AnnotatedFrame[];
}

export function findPieces(folder: string): Piece[] {
  const { pairs, leftOut } = findPairs([folder]);
  const pieces = pairs
    .filter((pair) => voiceOf(pair) === undefined && pair.truth.some((path) => /-GTF0s\.mat$/i.test(path)))
    .map((mix) => {
      // A folder gives only its mixes, so the stems are asked for by name.
      const start = mix.audio.replace(/\.\w+$/, '-');
      const beside = leftOut.map(({ path }) => path).filter((path) => path.startsWith(start));
      const stems = findPairs(beside).pairs.filter((pair) => voiceOf(pair) !== undefined);
      const isWhole = stems.length === VOICES && new Set(stems.map(voiceOf)).size === VOICES;
      return { name: basename(mix.audio).replace(/\.\w+$/, ''), mix, stems: isWhole ? stems : [] };
    });
  if (pieces.length > 0) return pieces;
  throw new InputError(`"${folder}" holds no Bach10 piece. Each needs its mix, NAME.wav, beside NAME-GTF0s.mat.`);
}

/** The audio is held in memory, since it is run several times. */
export async function openTrack(pair: NamedPair): Promise<Track> {
  const source = await openAudio(pair.audio);
  const chunks: Float32Array[] = [];
  for await (const chunk of source.open()) chunks.push(chunk);
  const { frames = [] } = await openTruth(pair);
  return { audio: { sampleRate: source.sampleRate, open: () => chunks }, truth: frames };
}

/** The sum of some stems, with the pitches of all their voices. */
export function mixOf(stems: readonly Track[]): Track {
  const [{ audio, truth }] = stems;
  if (stems.some((stem) => stem.audio.sampleRate !== audio.sampleRate)) {
    throw new InputError('The stems of one piece have different sample rates, so they cannot be mixed.');
  }
  const chunked = stems.map((stem) => [...(stem.audio.open() as Iterable<Float32Array>)]);
  const sum = new Float32Array(
    Math.max(...chunked.map((chunks) => chunks.reduce((all, { length }) => all + length, 0))),
  );
  for (const chunks of chunked) {
    let place = 0;
    for (const chunk of chunks) for (let at = 0; at < chunk.length; at++) sum[place++] += chunk[at];
  }
  return {
    audio: { sampleRate: audio.sampleRate, open: () => [sum] },
    truth: truth.map(({ time }, at) => ({ time, pitches: stems.flatMap((stem) => stem.truth[at].pitches) })),
  };
}
