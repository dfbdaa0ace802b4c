// What every preset promises about its input. The papers' detectors are imperfect, so a copy is compared with what the
// same preset makes of the original, and the truth is used only for the notes that were played.
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { decodeAudio, mixChannels } from '../../formats/audio/index.ts';
import { preset, presetNames } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { scoreFrames } from '../../music/measures/frames.ts';
import type { Transcription } from '../../music/notes.ts';
import { convert, floatWav, play, scratchFolders, type Tone } from '../support/audio-files.ts';
import { needProgram } from '../support/needs.ts';

const newFolder = scratchFolders();
const RATE = 44100;
const SECONDS = 2;
const TONES: Tone[] = [
  { midi: 57, onset: 0.1, offset: 0.9 },
  { midi: 62, onset: 1, offset: 1.9 },
  { midi: 66, onset: 1, offset: 1.9 },
];

/** In 16-bit steps, so that every lossless format can hold it. Its mean is 0, so taking an offset away rounds nothing. */
function musicOf(tones: Tone[]) {
  const steps = play(tones, SECONDS, RATE).map((sample) => Math.round(sample * 32768));
  let excess = steps.reduce((sum, step) => sum + step);
  for (let at = 0; excess !== 0; at = (at + 1) % steps.length) {
    if (steps[at] === 0) continue;
    steps[at] -= Math.sign(excess);
    excess -= Math.sign(excess);
  }
  return steps.map((step) => step / 32768);
}
const silence = new Float32Array(SECONDS * RATE);

const copies = new Map<string, Uint8Array>();
function copyOf(tones: Tone[], recipe: string) {
  const key = `${tones.length} ${recipe}`;
  const [ending, ...options] = recipe.split(' ');
  if (!copies.has(key))
    copies.set(key, convert(floatWav([musicOf(tones)], RATE), join(newFolder(), `a.${ending}`), options.join(' ')));
  return decodeAudio(copies.get(key)!);
}

function hiss(seconds: number, decibels: number) {
  const random = seededRandom(3);
  return Float32Array.from({ length: seconds * RATE }, () => Math.sqrt(12) * 10 ** (decibels / 20) * (random() - 0.5));
}

/** The tones that no note of their pitch overlaps. */
function missed({ notes }: Transcription, tones: Tone[]) {
  return tones.filter(
    (tone) => !notes.some((note) => note.midi === tone.midi && note.onset < tone.offset && note.offset > tone.onset),
  );
}

describe.for(presetNames)('%s', (name) => {
  const hear = (channels: Float32Array[], rate = RATE) => transcribe(preset(name), mixChannels(channels, rate));
  const isMelody = name === 'melody';
  const played = isMelody ? TONES.slice(0, 2) : TONES;
  const music = musicOf(played);
  const copy = (recipe: string) => copyOf(played, recipe);
  let original: Transcription;
  beforeAll(async () => void (original = await hear([music])));

  function expectSameMusic(result: Transcription) {
    expect(scoreFrames(original.frames, result.frames)['F-measure']).toBeGreaterThanOrEqual(0.95);
    expect(missed(result, played)).toEqual(missed(original, played));
  }

  test.for([22050, 48000, 192000])('the same music at %i Hz', async (rate, context) => {
    needProgram(context, 'ffmpeg');
    expectSameMusic(await transcribe(preset(name), await copy(`wav -c:a pcm_f32le -ar ${rate}`)));
  });

  test('the right pitches at 8 kHz', async () => {
    expect(missed(await hear([play(played, SECONDS, 8000)], 8000), played)).toEqual([]);
  });

  // Rounding alone can move a note of Kraft 2014 by a frame, so each copy mixes down to a power of two times the original.
  test.for(
    Object.entries({
      'in stereo': [music, music],
      'in the centre of 5.1': [silence, silence, music.map((sample) => 0.75 * sample), silence, silence, silence],
      '42 dB down': [music.map((sample) => sample / 128)],
      'with a DC offset': [music.map((sample) => sample + 0.25)],
    }),
  )('the same notes %s', async ([, channels]) => {
    const { notes } = await hear(channels);
    expect(notes.map(({ midi, onset, offset }) => [midi, onset, offset])).toEqual(
      original.notes.map(({ midi, onset, offset }) => [midi, expect.closeTo(onset, 3), expect.closeTo(offset, 3)]),
    );
  });

  test('the same music 40 dB down', async () => {
    expectSameMusic(await hear([music.map((sample) => sample / 100)]));
  });

  test('a different note in each channel gives both, or one of them as a melody', async () => {
    const tones = [57, 64].map((midi) => ({ midi, onset: 0.1, offset: 0.9 }));
    expect(missed(await hear(tones.map((tone) => play([tone], 1, RATE))), tones)).toHaveLength(isMelody ? 1 : 0);
  });

  test.for(
    Object.entries({
      'digital silence': new Float32Array(RATE / 2),
      'a DC offset alone': new Float32Array(RATE / 2).fill(0.1),
      'no samples': new Float32Array(0),
      'a single sample': Float32Array.of(0.9),
    }),
  )('%s gives no notes', async ([, samples]) => {
    const { notes, frames } = await hear([samples]);
    expect([notes, frames.flatMap(({ pitches }) => pitches)]).toEqual([[], []]);
  });

  test('faint hiss before and after the music gives no notes', async () => {
    const tone = { midi: 57, onset: 1, offset: 2 };
    const noise = hiss(3, -66);
    const result = await hear([play([tone], 3, RATE).map((sample, index) => sample + noise[index])]);
    expect(missed(result, [tone])).toEqual([]);
    // A frame that is centred in the hiss may still reach into the music.
    expect(result.notes.filter(({ onset, offset }) => onset < 0.8 || offset > 2.2)).toEqual([]);
  });

  test('a note that starts at sample 0 is found', async () => {
    const { notes } = await hear([play([{ midi: 57, onset: 0, offset: 0.5 }], 0.6, RATE)]);
    const onset = notes.find(({ midi }) => midi === 57)?.onset;
    expect(onset).toBeGreaterThanOrEqual(0);
    expect(onset).toBeLessThanOrEqual(0.05);
  });

  test('NaN samples do not spoil the rest', async () => {
    expectSameMusic(await hear([music.slice().fill(NaN, 22050, 22052)]));
  });

  test('a lossless copy gives identical results', async (context) => {
    needProgram(context, 'ffmpeg');
    expect(await transcribe(preset(name), await copy('flac'))).toEqual(original);
  });

  test.for(['mp3 -b:a 128k', 'ogg -q:a 5', 'opus -b:a 96k'])('a lossy copy agrees: %s', async (recipe, context) => {
    needProgram(context, 'ffmpeg');
    expectSameMusic(await transcribe(preset(name), await copy(recipe)));
  });
});
