import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { parseHeader } from '../../formats/audio/mp3-frames.ts';
import { decode, decodedByFfmpeg, errorDecibels, largestDifference, scratchFolders } from '../support/audio-files.ts';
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
