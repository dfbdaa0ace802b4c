import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { decodeFrame } from '../../formats/audio/flac-decoder.ts';
import { decodeAudio } from '../../formats/audio/index.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import {
  convert,
  decode,
  errorDecibels,
  floatWav,
  largestDifference,
  scratchFolders,
  sweep,
} from '../support/audio-files.ts';
import { needProgram } from '../support/needs.ts';

const newFolder = scratchFolders();
const RATE = 48000;
const SECONDS = 8;
const wav = floatWav([sweep(SECONDS, RATE)], RATE);
const COMPRESSED = ['flac', 'mp3', 'ogg', 'opus', 'oga'];
const encode = (ending: string) => convert(wav, join(newFolder(), `a.${ending}`), '-page_duration 200000');
const secondsIn = (warning: string) => Number(/ at ([\d.]+) s/.exec(warning)![1]);

afterEach(() => vi.restoreAllMocks());

test.for(['wav', 'aiff', ...COMPRESSED])(
  'a cut %s file gives its start, and says where it ends',
  async (ending, context) => {
    needProgram(context, 'ffmpeg');
    const bytes = encode(ending);
    const whole = await decode(bytes);
    const { samples, warnings } = await decode(bytes.subarray(0, Math.floor(0.7 * bytes.length)));
    expect(samples.length / RATE).toBeGreaterThan(0.55 * SECONDS);
    expect(largestDifference(samples, whole.samples.subarray(0, samples.length))).toBe(0);
    expect(warnings).toEqual([expect.stringContaining('is cut short')]);
    expect(secondsIn(warnings[0])).toBeCloseTo(samples.length / RATE, 1.9);
  },
);

describe.for(['zeros', 'noise'])('with %s in the middle', (filling) => {
  test.for(COMPRESSED)('%s keeps the time of what follows, and says where', async (ending, context) => {
    needProgram(context, 'ffmpeg');
    const bytes = encode(ending);
    const whole = await decode(bytes);
    const random = seededRandom(5);
    const start = Math.floor(bytes.length / 2);
    for (let at = start; at < start + 1500; at++) bytes[at] = filling === 'zeros' ? 0 : 256 * random();

    const { samples, warnings } = await decode(bytes);
    expect(warnings).toEqual([expect.stringContaining('is damaged')]);
    expect(samples.length).toBe(whole.samples.length);
    const firstWrong = samples.findIndex((sample, index) => sample !== whole.samples[index]) / RATE;
    expect(Math.abs(secondsIn(warnings[0]) - firstWrong)).toBeLessThan(0.06);
    expect(errorDecibels(samples, whole.samples, 6 * RATE)).toBeLessThan(-40);
  });
});

test('much damage gives a few warnings and a count', async (context) => {
  needProgram(context, 'ffmpeg');
  const bytes = encode('flac');
  for (let place = 2; place < 12; place++) bytes[Math.floor((bytes.length * place) / 13)] ^= 0xff;
  const { warnings } = await decode(bytes);
  expect(warnings).toHaveLength(6);
  expect(warnings[5]).toContain('10 places in all');
});

describe('any bytes give finite samples or a refusal, and print nothing', () => {
  async function survives(bytes: Uint8Array) {
    try {
      let count = 0;
      for await (const samples of (await decodeAudio(bytes)).open()) {
        if (!samples.every(Number.isFinite)) return false;
        if ((count += samples.length) > 1e7) return false;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return true;
  }

  test.for([
    'wav',
    'wav -c:a pcm_f32le -rf64 always',
    'wav -c:a adpcm_ms',
    'wav -c:a adpcm_ima_wav',
    'wav -c:a pcm_alaw',
    'aiff',
    'aiff -c:a adpcm_ima_qt',
    'flac -metadata_header_padding 0',
    ...['mp3', 'ogg', 'opus', 'oga'],
  ])('changed and cut copies of %s', async (recipe, context) => {
    needProgram(context, 'ffmpeg');
    const printed = vi.spyOn(console, 'error');
    const [ending, ...options] = recipe.split(' ');
    const short = floatWav([sweep(0.3, 16000), sweep(0.3, 16000, 700)], 16000);
    const original = convert(short, join(newFolder(), `a.${ending}`), options.join(' '));
    const place = fc.oneof(fc.nat(100), fc.nat(original.length - 1));
    const edits = fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.constantFrom(0, 255))), { maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(edits, fc.option(place, { freq: 2 }), (changes, cut) => {
        const bytes = Uint8Array.from(original);
        for (const [at, value] of changes) bytes[at] = value;
        return survives(bytes.subarray(0, cut ?? bytes.length));
      }),
      { numRuns: 150 },
    );
    expect(printed).not.toHaveBeenCalled();
  });

  test('noise behind each signature', async () => {
    const signatures = [
      '',
      'RIFF0000WAVE',
      'RIFX0000WAVEfmt ',
      'FORM0000AIFCCOMM',
      'fLaC',
      'OggS\0',
      'ID3\x03',
      '\xff\xfb',
    ];
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...signatures), fc.uint8Array({ maxLength: 400, size: 'max' }), (start, rest) =>
        survives(Buffer.concat([Buffer.from(start, 'latin1'), rest])),
      ),
      { numRuns: 500 },
    );
  });

  test('noise in a FLAC frame whose checksum happens to hold', () => {
    const header = { firstSample: 0, samples: 16, channels: 2, bits: 16, layout: 10, headerSize: 0 };
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200, size: 'max' }), (bytes) => {
        const block = decodeFrame(bytes, header);
        return block === null || block.every((samples) => samples.length === 16);
      }),
      { numRuns: 2000 },
    );
  });

  test('a megabyte of noise is not taken for audio', async () => {
    const random = seededRandom(9);
    await expect(decodeAudio(Uint8Array.from({ length: 1e6 }, () => 256 * random()))).rejects.toThrow('is not audio');
  });
});
