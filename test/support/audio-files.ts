// Test signals and test files, made here so that their content is known.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { decodeAudio, type AudioOptions } from '../../formats/audio/index.ts';
import type { AudioSource } from '../../music/notes.ts';

/** Gives a function that makes a new empty folder. All of them go when the test file ends. */
export function scratchFolders() {
  const root = mkdtempSync(join(tmpdir(), 'pitchpatch-test-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, 'case-'));
}

/** A rising sweep in 16-bit steps. No two stretches of it are alike, so any shift in time shows. */
export function sweep(seconds: number, rate: number, startHz = 200) {
  return Float32Array.from({ length: Math.round(seconds * rate) }, (_, index) => {
    const time = index / rate;
    return Math.round(16000 * Math.sin(2 * Math.PI * (startHz + (200 * time) / seconds) * time)) / 32768 + 0;
  });
}

export interface Tone {
  midi: number;
  onset: number;
  offset: number;
}

/** Harmonic tones with short fades. */
export function play(tones: Tone[], seconds: number, rate: number, level = 0.2) {
  const samples = new Float32Array(Math.round(seconds * rate));
  for (const { midi, onset, offset } of tones) {
    const hz = 440 * 2 ** ((midi - 69) / 12);
    for (let index = Math.ceil(onset * rate); index < Math.min(samples.length, offset * rate); index++) {
      const time = index / rate - onset;
      const envelope = level * Math.min(1, time / 0.005, (offset - onset - time) / 0.02) * Math.exp(-time);
      for (let partial = 1; partial <= 10 && partial * hz < rate / 2; partial++) {
        samples[index] += (envelope / partial) * Math.sin(2 * Math.PI * partial * hz * time);
      }
    }
  }
  return samples;
}

export function chunk(id: string, content: Uint8Array, { size = content.length, pad = true, bigEndian = false } = {}) {
  const header = Buffer.from(`${id}....`, 'latin1');
  header[bigEndian ? 'writeUInt32BE' : 'writeUInt32LE'](size, 4);
  return Buffer.concat([header, content, Buffer.alloc(pad ? content.length % 2 : 0)]);
}

export function formatChunk({ tag = 1, channels = 1, rate = 8000, bits = 16, bigEndian = false } = {}) {
  const view = new DataView(new ArrayBuffer(16));
  view.setUint16(0, tag, !bigEndian);
  view.setUint16(2, channels, !bigEndian);
  view.setUint32(4, rate, !bigEndian);
  view.setUint32(8, (rate * channels * bits) / 8, !bigEndian);
  view.setUint16(12, (channels * bits) / 8, !bigEndian);
  view.setUint16(14, bits, !bigEndian);
  return chunk('fmt ', new Uint8Array(view.buffer), { bigEndian });
}

export function riff(chunks: Uint8Array[], id = 'RIFF') {
  return chunk(id, Buffer.concat([Buffer.from('WAVE'), ...chunks]), { bigEndian: id === 'RIFX' });
}

export function int16Bytes(samples: Float32Array) {
  return Buffer.from(Int16Array.from(samples, (sample) => Math.round(sample * 32768)).buffer);
}

export function floatWav(channels: Float32Array[], rate: number) {
  const count = channels.length;
  const data = new Float32Array(count * channels[0].length).map(
    (_, at) => channels[at % count][Math.floor(at / count)],
  );
  return riff([formatChunk({ tag: 3, channels: count, rate, bits: 32 }), chunk('data', new Uint8Array(data.buffer))]);
}

export function ffmpeg(args: string[], input?: Uint8Array) {
  return execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { input, maxBuffer: 2 ** 28 });
}

/** Has ffmpeg write a file, and gives its bytes. */
export function convert(wav: Uint8Array, path: string, options = '') {
  ffmpeg(['-i', 'pipe:0', ...options.split(' ').filter(Boolean), '-fflags', '+bitexact', `file:${path}`], wav);
  return readFileSync(path);
}

export function decodedByFfmpeg(path: string, channel = 1) {
  const bytes = ffmpeg(['-i', path, '-af', `pan=mono|c0=c${channel - 1}`, '-f', 'f32le', 'pipe:1']);
  return new Float32Array(new Uint8Array(bytes).buffer);
}

export async function samplesOf(source: AudioSource) {
  const chunks: Uint8Array[] = [];
  for await (const part of source.open()) chunks.push(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
  return new Float32Array(new Uint8Array(Buffer.concat(chunks)).buffer);
}

export async function decode(bytes: Uint8Array | Blob, options: AudioOptions = {}) {
  const warnings: string[] = [];
  const source = await decodeAudio(bytes, { ...options, onWarning: (message) => warnings.push(message) });
  return { source, samples: await samplesOf(source), warnings };
}

/** Infinite where the lengths differ. */
export function largestDifference(actual: Float32Array, expected: Float32Array) {
  if (actual.length !== expected.length) return Infinity;
  return actual.reduce((largest, sample, index) => Math.max(largest, Math.abs(sample - expected[index])), 0);
}

/** The error's level against the signal's, in decibels, over a stretch of samples. */
export function errorDecibels(actual: Float32Array, expected: Float32Array, start = 0, end = expected.length) {
  let error = 0;
  let signal = 0;
  for (let index = start; index < end; index++) {
    error += (actual[index] - expected[index]) ** 2;
    signal += expected[index] ** 2;
  }
  return 10 * Math.log10(error / signal);
}
