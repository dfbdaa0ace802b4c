import { decodeAudio, type FileBytes, isFileBytes } from '../formats/audio/index.ts';
import { InputError, quote } from '../graph-runtime/errors.ts';
import type { AudioSource } from '../music/notes.ts';
import { SAMPLE_RATES } from '../music/sample-rates.ts';

/** Mono samples in memory, with full scale at ±1, or a source that streams them. */
export type AudioInput = AudioSource | { readonly samples: ArrayLike<number>; readonly sampleRate: number };

export function checkSampleRate(sampleRate: number): void {
  if (sampleRate >= SAMPLE_RATES.min && sampleRate <= SAMPLE_RATES.max) return;
  throw new InputError(
    `The sample rate must be from ${SAMPLE_RATES.min} to ${SAMPLE_RATES.max} Hz, but is ${quote(sampleRate)}.`,
  );
}

/** Any bytes would pass for loud noise, and give false notes. */
export function refuseBytes(samples: unknown): void {
  if (!isFileBytes(samples)) return;
  throw new InputError(
    'These are bytes, not samples. Open the bytes of a file with `await decodeAudio(bytes)`, ' +
      'or give samples from -1 to 1, as in a Float32Array.',
  );
}

export async function decodedIfBytes(input: AudioInput | FileBytes): Promise<AudioSource> {
  return isFileBytes(input) ? decodeAudio(input) : toAudioSource(input);
}

export function toAudioSource(input: AudioInput): AudioSource {
  refuseBytes(typeof input === 'object' && 'samples' in input ? input.samples : input);
  if (typeof input !== 'object' || !('open' in input || input.samples?.length >= 0)) {
    throw new InputError(
      'Audio must be { samples, sampleRate } or an opened file, as `openAudio` and `decodeAudio` give.',
    );
  }
  checkSampleRate(input.sampleRate);
  if ('open' in input) return input;
  const samples = input.samples instanceof Float32Array ? input.samples : Float32Array.from(input.samples);
  for (let at = 0; at < samples.length; at++) {
    if (!Number.isFinite(samples[at]))
      throw new InputError(`Sample ${at} is ${samples[at]}. Replace such samples with 0.`);
  }
  return { sampleRate: input.sampleRate, length: samples.length, open: () => [samples] };
}
