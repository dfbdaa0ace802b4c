// The part of a recording on which patches are tried, with its truth.
import { InputError } from '../../../graph-runtime/errors.ts';
import type { Annotation } from '../../../music/measures/index.ts';
import type { AudioSource } from '../../../music/notes.ts';
import { sizeOf } from '../../cache/size-of.ts';
import { excerptOf, loudestPart, soundingSpan, truthOfExcerpt } from '../../excerpt.ts';
import { DEFAULT_PRESET, preset } from '../../presets.ts';
import { transcribe } from '../../run.ts';

export interface Extent {
  readonly seconds: number;
  /** Where the excerpt lies, from 0 at the first note to 1 at the last. Without truth it is the loudest part. */
  readonly position: number;
}

export interface Sample {
  readonly audio: AudioSource;
  readonly truth: Annotation;
  /** What keeping it costs. */
  readonly bytes: number;
}

async function standIn(audio: AudioSource, signal?: AbortSignal): Promise<Annotation> {
  const heard = await transcribe(preset(DEFAULT_PRESET), audio, { signal });
  if (heard.notes.length > 0) return heard;
  throw new InputError(`It has no truth, and ${DEFAULT_PRESET} hears no notes in it.`);
}

function startOf(truth: Annotation, { seconds, position }: Extent): number {
  const [first, last] = soundingSpan(truth);
  return last <= seconds ? 0 : Math.min(first, last - seconds) + position * Math.max(0, last - first - seconds);
}

export async function openSample(
  { audio: whole, truth: given }: { readonly audio: AudioSource; readonly truth?: Annotation },
  extent: Extent | undefined,
  signal?: AbortSignal,
): Promise<Sample> {
  if (!extent) return { audio: whole, truth: given ?? (await standIn(whole, signal)), bytes: 0 };
  const { seconds } = extent;
  const start = given ? startOf(given, extent) : (await loudestPart(whole, seconds, signal)).start;
  const audio = await excerptOf(whole, start, seconds);
  const truth = given ? truthOfExcerpt(given, start, seconds) : await standIn(audio, signal);
  return { audio, truth, bytes: Float32Array.BYTES_PER_ELEMENT * (audio.length ?? 0) + sizeOf(truth) };
}
