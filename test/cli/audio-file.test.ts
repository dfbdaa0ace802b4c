import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openAudio } from '../../cli/audio-file.ts';
import {
  convert,
  errorDecibels,
  ffmpeg,
  floatWav,
  largestDifference,
  samplesOf,
  scratchFolders,
  sweep,
} from '../support/audio-files.ts';
import { needProgram } from '../support/needs.ts';

const newFolder = scratchFolders();
const RATE = 48000;
const [left, right] = [sweep(2, RATE), sweep(2, RATE, 700)];
const wav = floatWav([left, right], RATE);
const NAMES = ['a b #1?.WAV', 'café 曲 пьеса.mp3', '-i.flac', 'no ending', "$(x) 'y' %03d.m4a", 'pipe:0'];

async function read(path: string, channel = 1) {
  const warnings: string[] = [];
  const source = await openAudio(path, { channel, onWarning: (message) => warnings.push(message) });
  return { source, samples: await samplesOf(source), warnings };
}

afterEach(() => vi.unstubAllEnvs());

test.for(NAMES)('a WAV file called %s', async (name) => {
  const path = join(newFolder(), name);
  writeFileSync(path, wav);
  expect(largestDifference((await read(path)).samples, left)).toBe(0);
});

test('a named pipe can be read twice', async (context) => {
  needProgram(context, 'mkfifo');
  const path = join(newFolder(), 'pipe');
  execFileSync('mkfifo', [path]);
  const [{ source, samples }] = await Promise.all([read(path), writeFile(path, wav)]);
  expect(largestDifference(samples, left)).toBe(0);
  expect(largestDifference(await samplesOf(source), left)).toBe(0);
});

test('a missing file and a folder are named', async () => {
  const folder = newFolder();
  await expect(openAudio(join(folder, 'gone.wav'))).rejects.toThrow(
    /^Cannot read ".*gone\.wav": there is no such file/,
  );
  await expect(openAudio(folder)).rejects.toThrow('is a folder');
});

describe('through ffmpeg', () => {
  test.for(['m4a', 'm4a -c:a alac', 'webm', 'caf', 'wav -c:a adpcm_yamaha'])(
    '%s is in time',
    async (recipe, context) => {
      needProgram(context, 'ffmpeg');
      const [ending, ...options] = recipe.split(' ');
      const path = join(newFolder(), `a.${ending}`);
      convert(wav, path, options.join(' '));
      const { source, samples, warnings } = await read(path, 2);
      expect([source.sampleRate, warnings]).toEqual([RATE, []]);
      expect(source.length! / RATE).toBeCloseTo(2, 1);
      expect(errorDecibels(samples, right)).toBeLessThan(-20);
    },
  );

  test('a video gives its sound, or says that it has none', async (context) => {
    needProgram(context, 'ffmpeg');
    const [sound, mute] = ['sound.mp4', 'mute.mp4'].map((name) => join(newFolder(), name));
    const picture = ['-f', 'lavfi', '-i', 'color=size=32x32:duration=2'];
    ffmpeg([...picture, '-i', 'pipe:0', '-c:v', 'mpeg4', sound], wav);
    ffmpeg([...picture, '-c:v', 'mpeg4', mute]);
    expect(errorDecibels((await read(sound)).samples, left)).toBeLessThan(-20);
    await expect(openAudio(mute)).rejects.toThrow('has no audio track');
  });

  test('sound that starts late in a video keeps its time', async (context) => {
    needProgram(context, 'ffmpeg');
    const path = join(newFolder(), 'late.mkv');
    const inputs = '-f lavfi -i color=size=32x32:duration=3 -itsoffset 1 -i pipe:0';
    ffmpeg([...`${inputs} -c:v mpeg4 -c:a flac`.split(' '), path], wav);
    expect(errorDecibels((await read(path)).samples.subarray(RATE), left)).toBeLessThan(-60);
  });

  test.for(['ts ac3 1', 'm2ts ac3 1', 'mpg mp2 1', 'ts mp2 12', 'mpg mp2 12', 'wmv wmav2 1', 'wmv wmav2 0'])(
    'so it does in MPEG streams and WMV: %s s late',
    async (recipe, context) => {
      needProgram(context, 'ffmpeg');
      const [ending, codec, late] = recipe.split(' ');
      const path = join(newFolder(), `late.${ending}`);
      const inputs = `-f lavfi -i color=size=32x32:duration=${Number(late) + 2} -itsoffset ${late} -i pipe:0`;
      const picture = ending === 'wmv' ? 'wmv2' : 'mpeg2video';
      ffmpeg([...`${inputs} -c:v ${picture} -c:a ${codec}`.split(' '), path], wav);
      const { samples, warnings } = await read(path);
      const onset = samples.findIndex((sample) => Math.abs(sample) > 0.2) / RATE;
      expect([onset, warnings]).toEqual([expect.closeTo(Number(late), 2), []]);
    },
  );

  test.for(['wma 48000', 'wma 22050', 'wma 8000', 'wma 32000 -c:a wmav1', 'aac 44100', 'ac3 48000', 'mp2 48000'])(
    'a stream that states no delay lines up: %s',
    async (recipe, context) => {
      needProgram(context, 'ffmpeg');
      const [ending, rate, ...options] = recipe.split(' ');
      const [path, sound] = [join(newFolder(), `a.${ending}`), sweep(1, Number(rate))];
      convert(floatWav([sound], Number(rate)), path, options.join(' '));
      expect(errorDecibels((await read(path)).samples, sound, 0, Math.floor(0.8 * sound.length))).toBeLessThan(-15);
    },
  );

  test('a FLAC stream that starts at a frame keeps every sample', async (context) => {
    needProgram(context, 'ffmpeg');
    const path = join(newFolder(), 'a.flac');
    const bytes = convert(wav, path);
    writeFileSync(path, bytes.subarray(bytes.indexOf(Buffer.of(0xff, 0xf8), 42)));
    expect(largestDifference((await read(path)).samples, left)).toBe(0);
  });

  test('bytes in memory reach it too', async (context) => {
    needProgram(context, 'ffmpeg');
    const source = await openAudio(convert(wav, join(newFolder(), 'a.m4a')), { channel: 1 });
    expect(errorDecibels(await samplesOf(source), left)).toBeLessThan(-20);
  });

  test('a name is never an option, a pattern or a protocol', async (context) => {
    needProgram(context, 'ffmpeg');
    const folder = newFolder();
    const bytes = convert(wav, join(folder, 'a.m4a'));
    const before = process.cwd();
    process.chdir(folder);
    context.onTestFinished(() => process.chdir(before));
    for (const name of NAMES) {
      writeFileSync(name, bytes);
      expect(errorDecibels((await read(name)).samples, left)).toBeLessThan(-20);
    }
  });

  test('a playlist is not followed to other files', async (context) => {
    needProgram(context, 'ffmpeg');
    const folder = newFolder();
    writeFileSync(join(folder, 'other.wav'), wav);
    writeFileSync(join(folder, 'list.m4a'), 'ffconcat version 1.0\nfile other.wav\n');
    await expect(openAudio(join(folder, 'list.m4a'))).rejects.toThrow('is not audio');
  });

  test('a cut file gives its start with a warning, unless its index is gone', async (context) => {
    needProgram(context, 'ffmpeg');
    const cut = (name: string, options?: string) => {
      const path = join(newFolder(), name);
      const bytes = convert(wav, path, options);
      writeFileSync(path, bytes.subarray(0, Math.floor(0.7 * bytes.length)));
      return path;
    };
    for (const path of [cut('a.m4a', '-movflags faststart'), cut('a.webm')]) {
      const { samples, warnings } = await read(path);
      expect(errorDecibels(samples, left, 0, RATE)).toBeLessThan(-20);
      expect(warnings).toEqual([expect.stringMatching(/is cut.* 1\.\d\d s/)]);
    }
    await expect(openAudio(cut('a.m4a'))).rejects.toThrow('cannot be read by ffmpeg, which says: moov atom not found');
  });

  test('without it, built-in formats work and the others say what to install', async (context) => {
    needProgram(context, 'ffmpeg');
    const paths = ['m4a', 'webm', 'wav', 'aiff', 'flac', 'mp3', 'ogg', 'opus'].map((ending) =>
      join(newFolder(), `a.${ending}`),
    );
    for (const path of paths) convert(wav, path);
    vi.stubEnv('PATH', newFolder());
    for (const path of paths.slice(0, 2)) await expect(openAudio(path)).rejects.toThrow('Install ffmpeg');
    for (const path of paths.slice(2)) expect((await read(path)).samples).toHaveLength(left.length);
  });
});
