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

export function toAudioSource(input: AudioInput): AudioSource {
  if (typeof input !== 'object' || !('open' in input || input.samples?.length >= 0)) {
    throw new InputError('Audio must be { samples, sampleRate } or an opened file, as `await openAudio(path)` gives.');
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
