// The audio that every contestant gets. It is decoded and resampled beforehand, so that no one is charged for that.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openAudio } from '../../cli/audio-file.ts';
import { createResampler } from '../../dsp/resampler.ts';
import { encodeWav } from '../../formats/audio/wav-writer.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { synthesise } from '../../library/demo.ts';
import type { AudioSource } from '../../music/notes.ts';
import type { Clip } from './task.ts';

const USUAL_FOLDER = '../shared/data/recordings/bach10';
const AUDIO_ENDING = /\.(wav|aiff?|flac|mp3|ogg|opus)$/i;

async function samplesAt(audio: AudioSource, sampleRate: number): Promise<Float32Array> {
  const chunks: Float32Array[] = [];
  const keep = (chunk: Float32Array): void => void chunks.push(chunk);
  const resampler = sampleRate === audio.sampleRate ? undefined : createResampler(audio.sampleRate, sampleRate, keep);
  for await (const chunk of audio.open()) (resampler?.process.bind(resampler) ?? keep)(chunk);
  resampler?.flush();
  const samples = new Float32Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  chunks.reduce((at, chunk) => (samples.set(chunk, at), at + chunk.length), 0);
  return samples;
}

/** Writes the synthesiser's demo piece, or its start. */
export async function writeDemo(path: string, seconds: number = Infinity): Promise<string> {
  const { audio } = synthesise();
  const samples = await samplesAt(audio, audio.sampleRate);
  const start = samples.subarray(0, seconds * audio.sampleRate);
  writeFileSync(path, await encodeWav({ sampleRate: audio.sampleRate, open: () => [start] }));
  return path;
}

export async function findRecordings(folder: string | undefined, scratch: string): Promise<string[]> {
  if (folder === undefined && !existsSync(USUAL_FOLDER)) return [await writeDemo(join(scratch, 'demo.wav'))];
  const place = folder ?? USUAL_FOLDER;
  const names = existsSync(place) ? readdirSync(place).filter((name) => AUDIO_ENDING.test(name)) : [];
  if (names.length === 0) throw new InputError(`There are no recordings in ${place}.`);
  return names.sort().map((name) => join(place, name));
}

/** Without a rate, each recording keeps its own. */
export async function writeClips(files: readonly string[], prefix: string, rate?: number): Promise<Clip[]> {
  const clips: Clip[] = [];
  for (const file of files) {
    const audio = await openAudio(file);
    const sampleRate = rate ?? audio.sampleRate;
    const samples = await samplesAt(audio, sampleRate);
    const path = `${prefix}-${clips.length}.f32`;
    writeFileSync(path, samples);
    clips.push({ path, sampleRate, seconds: samples.length / sampleRate });
  }
  return clips;
}
