import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  chunk,
  convert,
  decode,
  floatWav,
  int16Bytes,
  largestDifference,
  scratchFolders,
  sweep,
} from '../support/audio-files.ts';
import { needProgram } from '../support/needs.ts';

const newFolder = scratchFolders();
const sound = sweep(1, 8000);

describe('AIFF', () => {
  const part = (id: string, content: Uint8Array, size?: number) => chunk(id, content, { bigEndian: true, size });
  function aiff({ frames = 8000, soundFrames = 8000, before = [] as Buffer[], after = [] as Buffer[] }) {
    const common = Buffer.from('0001' + '00000000' + '0010' + '400bfa00000000000000', 'hex');
    common.writeUInt32BE(frames, 2);
    const samples = part('SSND', Buffer.concat([Buffer.alloc(8), int16Bytes(sound).swap16()]), 8 + 2 * soundFrames);
    return part('FORM', Buffer.concat([Buffer.from('AIFF'), ...before, part('COMM', common), samples, ...after]));
  }

  test.for(['(c) ', '©nam', '#tag'])('a chunk called %j is passed over', async (id) => {
    const { samples, warnings } = await decode(
      aiff({ before: [part(id, Buffer.from('odd'))], after: [part(id, Buffer.alloc(5000, 65))] }),
    );
    expect([largestDifference(samples, sound), warnings]).toEqual([0, []]);
  });

  test.for([
    { frames: 2000, after: [part('ANNO', Buffer.alloc(100, 65))] },
    { frames: 2000, soundFrames: 2000 },
    { frames: 0, soundFrames: 0 },
  ])('a header that counts too few frames is overruled, with a warning (%$)', async (header) => {
    const { samples, warnings } = await decode(aiff(header));
    expect([largestDifference(samples, sound), warnings]).toEqual([
      0,
      [expect.stringContaining('longer than its header')],
    ]);
  });
});

describe('a FLAC stream that changes', () => {
  const flac = (rate: number, channels: number) =>
    convert(floatWav(Array(channels).fill(sound), rate), join(newFolder(), 'a.flac'), '-sample_fmt s16');
  const joined = (first: Buffer, second: Buffer) =>
    Buffer.concat([first, second.subarray(second.indexOf(Buffer.of(0xff, 0xf8), 42))]);

  test.for([16000, 11000, 11025, 88210])(
    'its rate to %i Hz is read up to there, with a warning',
    async (rate, context) => {
      needProgram(context, 'ffmpeg');
      const { samples, warnings } = await decode(joined(flac(8000, 1), flac(rate, 1)));
      expect([largestDifference(samples, sound), warnings]).toEqual([
        0,
        [expect.stringMatching(/sample rate.* 1.00 s/)],
      ]);
      expect((await decode(flac(rate, 1))).source.sampleRate).toBe(rate);
    },
  );

  test.for([
    [1, 2],
    [2, 1],
    [1, 8],
  ])('from %i to %i channels is read whole', async ([before, after], context) => {
    needProgram(context, 'ffmpeg');
    const { samples, warnings } = await decode(joined(flac(8000, before), flac(8000, after)));
    expect([largestDifference(samples, Float32Array.of(...sound, ...sound)), warnings]).toEqual([0, []]);
  });
});
