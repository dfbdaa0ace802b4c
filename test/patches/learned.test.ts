import { describe, expect, test } from 'vitest';
import { withSettings } from '../../library/configure.ts';
import { preset } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { hzOf, noise, played, tones } from '../support/sounds.ts';

const SCALE = [60, 62, 64, 65, 67, 69, 71, 72];
const SLOW = { timeout: 300_000 };
const cents = (hz: number, midi: number) => 1200 * Math.log2(hz / hzOf(midi));
const midisOf = (notes) => notes.map(({ midi }) => midi);

describe.each(['transcribe', 'live'])('%s', SLOW, (name) => {
  const notesOf = async (audio, settings = {}) => (await transcribe(withSettings(preset(name), settings), audio)).notes;

  test('splits repeated notes', async () => {
    const onsets = [0.2, 0.45, 0.7, 0.95, 1.2, 1.45];
    const notes = await notesOf(tones(onsets.map((onset) => [onset, 0.21, 57])));
    expect(midisOf(notes)).toEqual(onsets.map(() => 57));
    notes.forEach(({ onset }, at) => expect(Math.abs(onset - onsets[at])).toBeLessThan(0.03));
  });

  test.each([0.45, 0.6])('keeps vibrato of ±%f semitones as one note, with its course', async (depth) => {
    const notes = await notesOf(tones([[0.2, 3, (age) => 69 + depth * Math.sin(2 * Math.PI * 5.5 * age)]]));
    expect(midisOf(notes)).toEqual([69]);
    expect(Math.abs(cents(notes[0].hz, 69))).toBeLessThan(8);
    const course = notes[0].contour.map(({ hz }) => cents(hz, 69));
    expect(Math.max(...course)).toBeGreaterThan(65 * depth);
    expect(Math.min(...course)).toBeLessThan(-65 * depth);
  });

  test('holds a long note', async () => {
    const notes = await notesOf(tones([[0, 12, 57]]));
    expect(notes).toMatchObject([{ midi: 57, offset: expect.closeTo(12, 0) }]);
  });

  test('gives true frequencies at A = 432 Hz', async () => {
    const flat = 12 * Math.log2(432 / 440);
    const notes = await notesOf(tones([48, 64, 67].map((midi) => [0.2, 1, midi + flat])));
    expect(midisOf(notes).sort()).toEqual([48, 64, 67]);
    for (const { hz, midi } of notes) expect(Math.abs(cents(hz, midi + flat))).toBeLessThan(3);
  });

  test('gives a louder note a higher velocity', async () => {
    const [loud, soft] = await notesOf(
      tones([
        [0.2, 0.5, 60, 0.2],
        [1, 0.5, 64, 0.05],
      ]),
    );
    expect(soft.velocity / loud.velocity).toBeCloseTo(0.5, 0.5);
    expect(soft.confidence).toBeGreaterThan(0.5);
  });

  test('obeys its controls', async () => {
    const audio = tones([
      [0.2, 0.8, 48],
      [1.2, 0.15, 60],
      [1.6, 0.8, 76],
    ]);
    expect(midisOf(await notesOf(audio))).toEqual([48, 60, 76]);
    expect(midisOf(await notesOf(audio, { shortestNote: 0.3 }))).toEqual([48, 76]);
    expect(midisOf(await notesOf(audio, { lowestNote: 50, highestNote: 70 }))).toEqual([60]);
  });

  test.each([{}, { pole: 0.9 }, { pole: 0.995 }, { pole: 0.9, hum: 1 }])(
    'finds nothing in noise: %o',
    async (colour) => {
      expect(await notesOf(noise(20, 0.001, colour))).toEqual([]);
    },
  );
});

describe('transcribe', SLOW, () => {
  const instruments = Object.entries({ piano: 0, guitar: 24, violin: 40, flute: 73, voice: 53 });
  // The model has never heard TimGM6mb.
  const cases = ['FluidR3_GM', 'TimGM6mb'].flatMap((font) =>
    instruments.map(([name, program]) => ({ font, name, program })),
  );

  test.for(cases)('finds exactly a C major scale on $name from $font', async ({ font, program }, context) => {
    const audio = played(
      context,
      font,
      program,
      SCALE.map((midi, at) => [0.2 + 0.5 * at, 0.48, midi]),
    );
    expect(midisOf((await transcribe(preset('transcribe'), audio)).notes)).toEqual(SCALE);
  });

  test('reaches from A0 to C8', async () => {
    const midis = [21, 28, 40, 84, 100, 108];
    const { notes } = await transcribe(
      preset('transcribe'),
      tones(
        midis.map((midi, at) => [at, 0.8, midi]),
        { partials: 12 },
      ),
    );
    expect(midisOf(notes)).toEqual(midis);
  });
});
