import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { wasmBase64 as plainCode } from '../../dsp/generated/mp3-plain-wasm.ts';
import { seededRandom } from '../../dsp/random.ts';
import { parseHeader } from '../../formats/audio/mp3-frames.ts';
import {
  convert,
  decode,
  decodedByFfmpeg,
  errorDecibels,
  floatWav,
  largestDifference,
  scratchFolders,
  sweep,
} from '../support/audio-files.ts';
import { randomMp3, STEREO } from '../support/mp3-streams.ts';
import { needProgram } from '../support/needs.ts';

const newFolder = scratchFolders();
/** What is dropped from a file that does not state its delay. */
const DELAY = 1105;

// Not 24 kHz, where ffmpeg has one edge of a band two lines lower than LAME and mpg123 have it.
test.for([
  ...[44100, 22050].flatMap((rate) => Object.keys(STEREO).map((stereo) => [rate, stereo])),
  ...[48000, 32000, 16000, 12000, 11025, 8000].map((rate) => [rate, 'mid and side']),
])('random frames at %i Hz, %s, decode as ffmpeg decodes them', async ([rate, stereo], context) => {
  needProgram(context, 'ffmpeg');
  const path = join(newFolder(), 'a.mp3');
  // The second part has mixed blocks.
  const bytes = Buffer.concat([false, true].map((mixed) => randomMp3(rate, rate, stereo, mixed)));
  writeFileSync(path, bytes);
  for (const channel of stereo === 'mono' ? [1] : [1, 2]) {
    const expected = decodedByFfmpeg(path, channel).subarray(DELAY);
    const { samples } = await decode(bytes, { channel });
    expect(samples.length).toBe(expected.length);
    // The frames differ widely in level.
    for (let start = 0; start + 1152 <= samples.length; start += 1152) {
      expect(errorDecibels(samples, expected, start, start + 1152)).toBeLessThan(-60);
    }
  }
});

test('any bytes inside frames leave the length, and the frames well after them, as they were', async () => {
  const spoil = async (seed, rate, stereo) => {
    const bytes = randomMp3(seed, rate, stereo, false);
    const whole = (await decode(bytes)).samples;
    const [random, { size }] = [seededRandom(seed), parseHeader(bytes, 0)];
    for (let at = size; at < bytes.length / 2; at++) if (at % size >= 4) bytes[at] = 256 * random();
    const { samples } = await decode(bytes);
    expect(samples.every(Number.isFinite)).toBe(true);
    const from = Math.round(0.6 * whole.length);
    expect(largestDifference(samples.subarray(from), whole.subarray(from))).toBe(0);
  };
  const [rates, stereos] = [fc.constantFrom(44100, 24000, 8000), fc.constantFrom(...Object.keys(STEREO))];
  await fc.assert(fc.asyncProperty(fc.integer(), rates, stereos, spoil), { numRuns: 12 });
});

test.for([
  ['a burst far above full scale', 21, 8, 255],
  ['more lines than its bits can hold', 0, 12, 1],
])('a granule with %s is silenced, with a warning', async ([, place, width, value], context) => {
  needProgram(context, 'ffmpeg');
  const bytes = convert(floatWav([sweep(1, 48000)], 48000), join(newFolder(), 'a.mp3'), '-b:a 128k -id3v2_version 0');
  const whole = await decode(bytes);
  // In one channel, a granule's side information begins 50 bits into the frame.
  const at = 20 * parseHeader(bytes, 0).size + 6;
  const shift = 32 - 2 - place - width;
  bytes.writeInt32BE((bytes.readInt32BE(at) & ~((2 ** width - 1) << shift)) | (value << shift), at);
  const { samples, warnings } = await decode(bytes);
  expect([whole.warnings, warnings]).toEqual([[], [expect.stringMatching(/is damaged at 0\.4\d s\.$/)]]);
  expect(samples.length).toBe(whole.samples.length);
  expect(largestDifference(samples, whole.samples)).toBeLessThan(2);
});

test('a file in free format is named as such', async () => {
  const frame = Buffer.concat([Buffer.from([0xff, 0xfb, 0, 0]), Buffer.alloc(700)]);
  await expect(decode(Buffer.concat([frame, frame, frame]))).rejects.toThrow('MP3 file in free format');
});

/** The reader, as it loads on an engine whose `WebAssembly.Module` throws for the code that `refuses` picks. */
async function decodeOn(refuses, bytes, options) {
  const { Module } = WebAssembly;
  const spy = vi.spyOn(WebAssembly, 'Module').mockImplementation(function (code) {
    if (refuses(Buffer.from(code).toString('base64'))) throw new WebAssembly.CompileError('Unsupported');
    return new Module(code);
  });
  vi.resetModules();
  try {
    return await (await import('../support/audio-files.ts')).decode(bytes, options);
  } finally {
    spy.mockRestore();
  }
}

test.for([44100, 8000])('without SIMD, frames at %i Hz give the same samples', async (rate) => {
  const parts = ['mid and side', 'both'].flatMap((stereo) =>
    [false, true].map((mixed) => randomMp3(1, rate, stereo, mixed)),
  );
  const bytes = Buffer.concat(parts);
  const expected = (await decode(bytes, { channel: 2 })).samples;
  const { samples } = await decodeOn((code) => code !== plainCode, bytes, { channel: 2 });
  expect(samples.length).toBe(expected.length);
  for (let start = 0; start + 1152 <= samples.length; start += 1152) {
    expect(errorDecibels(samples, expected, start, start + 1152)).toBeLessThan(-100);
  }
});

test('without WebAssembly, an MP3 file is left to another decoder', async () => {
  await expect(decodeOn(() => true, randomMp3(1, 44100, 'mono', false))).rejects.toThrow(
    'is an MP3 file, which needs ffmpeg',
  );
});
