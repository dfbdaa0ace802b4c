import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import {
  convert,
  decode,
  decodedByFfmpeg,
  errorDecibels,
  ffmpeg,
  floatWav,
  int16Bytes,
  largestDifference,
  scratchFolders,
  sweep,
} from '../support/audio-files.ts';
import { needProgram, needSharedData, sharedData } from '../support/needs.ts';

const newFolder = scratchFolders();
const RATE = 44100;
const [left, right] = [sweep(1, RATE), sweep(1, RATE, 700)];
const stereo = floatWav([left, right], RATE);

describe('lossless formats give the very samples that went in', () => {
  test.for([
    ...['s16le', 's24le', 's32le', 's64le', 'f32le', 'f64le'].map((type) => `wav -c:a pcm_${type}`),
    'wav -rf64 always',
    'wav -write_bext 1 -metadata title=odd',
    ...['s16be', 's24be', 's32be', 's16le', 'f32be', 'f64be'].map((type) => `aiff -c:a pcm_${type}`),
    'aiff -write_id3v2 1 -metadata title=after',
    'flac -sample_fmt s16',
    'flac -sample_fmt s32 -compression_level 12',
    'flac -sample_fmt s16 -lpc_type fixed -frame_size 1000',
    ...['indep', 'left_side', 'right_side', 'mid_side'].map((mode) => `flac -sample_fmt s16 -ch_mode ${mode}`),
    'oga -c:a flac',
  ])('%s', async (recipe, context) => {
    needProgram(context, 'ffmpeg');
    const [ending, ...options] = recipe.split(' ');
    const bytes = convert(stereo, join(newFolder(), `a.${ending}`), options.join(' '));
    for (const [index, expected] of [left, right].entries()) {
      const { source, samples, warnings } = await decode(bytes, { channel: index + 1 });
      expect([source.sampleRate, source.length, warnings]).toEqual([RATE, RATE, []]);
      expect(largestDifference(samples, expected)).toBe(0);
    }
  });

  test.for(['wav', 'wav -rf64 always', 'aiff', 'flac'])(
    '%s of unknown length, from a pipe',
    async (format, context) => {
      needProgram(context, 'ffmpeg');
      const bytes = ffmpeg(['-i', 'pipe:0', '-f', ...format.split(' '), 'pipe:1'], stereo);
      const { samples, warnings } = await decode(bytes, { channel: 1 });
      expect([largestDifference(samples, left), warnings]).toEqual([0, []]);
    },
  );

  test.for([8, 16, 24, 32])('FLAC of %i bits, with noise, silence and a constant', async (bits, context) => {
    needProgram(context, 'flac');
    const random = seededRandom(bits);
    const full = 2 ** (bits - 1);
    const integers = Array.from({ length: 2 * 20000 }, (_, at) => {
      const noise = Math.floor((2 * random() - 1) * full);
      return [noise, 0, -full, Math.round(0.8 * full * Math.sin(at / 40) + noise / 64)][Math.floor(at / 10000)];
    });
    const raw = Buffer.alloc((integers.length * bits) / 8);
    integers.forEach((value, at) => raw.writeIntLE(value, (at * bits) / 8, bits / 8));
    const options = `-s -c --force-raw-format --endian=little --sign=signed --channels=2 --bps=${bits} --sample-rate=44100 -`;
    const bytes = execFileSync('flac', options.split(' '), { input: raw, stdio: 'pipe' });
    const expected = Float32Array.from({ length: 20000 }, (_, at) => integers[2 * at + 1] / full);
    expect(largestDifference((await decode(bytes, { channel: 2 })).samples, expected)).toBe(0);
  });
});

describe('8-bit and ADPCM files decode as ffmpeg decodes them', () => {
  test.for([
    ['wav', 'pcm_u8', 0],
    ['wav', 'pcm_alaw', 0],
    ['wav', 'pcm_mulaw', 0],
    ['aiff', 'pcm_s8', 0],
    ['aiff', 'pcm_u8', 0],
    ['aiff', 'pcm_alaw', 0],
    ['aiff', 'pcm_mulaw', 0],
    // Decoders of ADPCM round in different ways.
    ['wav', 'adpcm_ima_wav', 0.01],
    ['wav', 'adpcm_ms', 0.01],
    ['aiff', 'adpcm_ima_qt', 0.01],
  ] as const)('%s %s', async ([ending, codec, tolerance], context) => {
    needProgram(context, 'ffmpeg');
    for (const channels of [1, 2]) {
      const path = join(newFolder(), `a.${ending}`);
      const { samples, warnings } = await decode(convert(stereo, path, `-ac ${channels} -c:a ${codec}`), {
        channel: channels,
      });
      expect(largestDifference(samples, decodedByFfmpeg(path, channels))).toBeLessThanOrEqual(tolerance);
      expect(warnings).toEqual([]);
    }
  });
});

describe('lossy formats keep their length and have no shift in time', () => {
  test.for([
    ['mp3', 44100, '-b:a 128k'],
    ['mp3', 48000, '-q:a 4'],
    ['mp3', 22050, '-b:a 48k'],
    ['mp3', 8000, '-b:a 32k'],
    ['mp3', 44100, '-ac 1 -af pan=mono|c0=c0 -write_id3v1 1 -metadata title=x'],
    ['ogg', 44100, '-c:a libvorbis'],
    ['ogg', 8000, '-c:a libvorbis'],
    ['opus', 48000, '-c:a libopus'],
    ['opus', 48000, '-c:a libopus -frame_duration 60 -page_duration 100000'],
  ] as const)('%s at %i Hz, %s', async ([ending, rate, options], context) => {
    needProgram(context, 'ffmpeg');
    const expected = sweep(1.5, rate);
    const bytes = convert(floatWav([expected, sweep(1.5, rate, 700)], rate), join(newFolder(), `a.${ending}`), options);
    const { source, samples, warnings } = await decode(bytes, { channel: 1 });
    expect([source.sampleRate, source.length, samples.length, warnings]).toEqual([rate, 1.5 * rate, 1.5 * rate, []]);
    expect(errorDecibels(samples, expected)).toBeLessThan(-20);
  });

  test("an MP3 file without the encoder's notes", async (context) => {
    needProgram(context, 'ffmpeg');
    const { samples } = await decode(convert(stereo, join(newFolder(), 'a.mp3'), '-write_xing 0'), { channel: 1 });
    expect(errorDecibels(samples, left)).toBeLessThan(-20);
  });

  test.for(['mp3', 'ogg', 'opus'])('two %s files joined end to end', async (ending, context) => {
    needProgram(context, 'ffmpeg');
    const one = convert(stereo, join(newFolder(), `a.${ending}`));
    const { source, samples, warnings } = await decode(Buffer.concat([one, one]));
    expect(samples.length / source.sampleRate).toBeCloseTo(2, 0.8);
    expect(warnings).toEqual([]);
  });
});

describe('cover art', () => {
  test.for(['mp3', 'flac'])('in %s', async (ending, context) => {
    needProgram(context, 'ffmpeg');
    const folder = newFolder();
    const random = seededRandom(1);
    const pixels = Uint8Array.from({ length: 3 * 300 * 300 }, () => 256 * random());
    ffmpeg(['-f', 'rawvideo', '-pix_fmt', 'rgb24', '-s', '300x300', '-i', 'pipe:0', join(folder, 'art.png')], pixels);
    const path = join(folder, `a.${ending}`);
    const picture = ['-i', join(folder, 'art.png'), '-map', '0', '-map', '1', '-c:v', 'copy'];
    ffmpeg(['-i', 'pipe:0', ...picture, '-disposition:v', 'attached_pic', path], stereo);
    expect(readFileSync(path).length).toBeGreaterThan(pixels.length);
    const { samples, warnings } = await decode(readFileSync(path), { channel: 1 });
    expect([samples.length, warnings]).toEqual([RATE, []]);
    expect(errorDecibels(samples, left)).toBeLessThan(-20);
  });

  test.for(['ogg', 'opus'])('as a comment that spans pages of %s', async (ending, context) => {
    needProgram(context, 'ffmpeg');
    const tags = join(newFolder(), 'tags');
    writeFileSync(tags, `;FFMETADATA1\ncoverart=${'QUJD'.repeat(60000)}\n`);
    const path = `${tags}.${ending}`;
    ffmpeg(['-i', 'pipe:0', '-i', tags, '-map_metadata', '1', path], stereo);
    expect(readFileSync(path).length).toBeGreaterThan(240000);
    const { source, samples, warnings } = await decode(readFileSync(path));
    expect([samples.length, warnings]).toEqual([source.sampleRate, []]);
  });
});

test.for(['wav', 'flac', 'ogg', 'opus'])(
  'the channels of 5.1 in %s count in the order of WAV',
  async (ending, context) => {
    needProgram(context, 'ffmpeg');
    const channels = [300, 500, 700, 0, 900, 1100].map((hz) => (hz ? sweep(0.5, 48000, hz) : new Float32Array(24000)));
    const bytes = convert(floatWav(channels, 48000), join(newFolder(), `a.${ending}`));
    for (const channel of [1, 2, 3, 5, 6]) {
      expect(errorDecibels((await decode(bytes, { channel })).samples, channels[channel - 1])).toBeLessThan(-12);
    }
  },
);

test.for(['-t wav -B -b 24', '-t wav -b 24', '-t aiff', '-t aifc'])(
  'sox, writing %s to a pipe',
  async (options, context) => {
    needProgram(context, 'sox');
    const command = `-V1 -t raw -r ${RATE} -e signed -b 16 -c 1 - ${options} -`;
    const { samples, warnings } = await decode(execFileSync('sox', command.split(' '), { input: int16Bytes(left) }));
    expect([largestDifference(samples, left), warnings]).toEqual([0, []]);
  },
);

test('a Blob reads like its bytes', async () => {
  const { samples } = await decode(new Blob([stereo]), { channel: 2 });
  expect(largestDifference(samples, right)).toBe(0);
});

test('the public test files decode as ffmpeg decodes them', async (context) => {
  needSharedData(context);
  needProgram(context, 'ffmpeg');
  const names = readdirSync(sharedData('formats'), { recursive: true, encoding: 'utf8' });
  const audio = names.filter((name) => /\.(wav|aiff|aifc|flac)$/.test(name));
  expect(audio.length).toBeGreaterThan(20);
  for (const name of audio) {
    const bytes = readFileSync(sharedData('formats', name));
    const { samples, warnings } = await decode(bytes, { channel: 1 });
    const expected = decodedByFfmpeg(sharedData('formats', name));
    if (name.includes('RIFX')) {
      // ffmpeg reads its samples in the wrong byte order.
      expected.forEach((_, at) => (expected[at] = bytes.readInt16BE(44 + 2 * at) / 32768));
    }
    expect([name, largestDifference(samples, expected), warnings]).toEqual([name, 0, []]);
  }
});
