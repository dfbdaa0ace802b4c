import { describe, expect, test } from 'vitest';
import { withSettings } from '../../library/configure.ts';
import { createLiveRun } from '../../library/live/index.ts';
import { preset } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { scoreNotes } from '../../music/measures/index.ts';
import { HARD_KINDS, truthOf } from '../support/hard-kinds.ts';
import { hzOf, noise, tones } from '../support/sounds.ts';

const midisOf = (notes) => notes.map(({ midi }) => midi);
const cents = (hz, midi) => 1200 * Math.log2(hz / hzOf(midi));

describe('transcribe', () => {
  test.for(Object.keys(HARD_KINDS))('gets %s right', async (kind, context) => {
    const [audio, rows] = HARD_KINDS[kind](context, 1);
    const { notes } = await transcribe(preset('transcribe'), audio);
    if (rows.length === 0) return expect(notes.length).toBeLessThanOrEqual(1);
    const floor = kind.includes('amplifier') ? 0.8 : 0.9;
    expect(scoreNotes(truthOf(rows), notes)['F-measure_no_offset']).toBeGreaterThanOrEqual(floor);
  });

  test('keeps the velocities of a passage that it turns up, and finds nothing in the hiss of a long rest', async () => {
    const soft = [4, 4.6, 5.2, 5.8].map((onset) => [onset, 0.5, 60, 0.3 / 64]);
    const { samples, sampleRate } = tones([[0.2, 1, 60, 0.3], ...soft], { seconds: 12 });
    const hiss = noise(12, 1e-4, { pole: 0.9, hum: 0.5 }).samples;
    const { notes } = await transcribe(preset('transcribe'), {
      samples: samples.map((sample, at) => sample + hiss[at]),
      sampleRate,
    });
    expect(midisOf(notes)).toEqual([60, 60, 60, 60, 60]);
    const meanPower = samples.reduce((sum, sample) => sum + sample * sample) / samples.length;
    const level =
      (0.3 / 64) * Math.sqrt([1, 2, 3, 4, 5].reduce((sum, partial) => sum + 0.5 / partial ** 2, 0) / meanPower);
    for (const { velocity } of notes.slice(1)) expect(Math.abs(velocity - 90 * Math.sqrt(level))).toBeLessThan(3);
  });

  test('keeps the loudest notes whole under its control voices', async () => {
    const audio = tones([
      [0.2, 1.5, 48, 0.2],
      [0.2, 1.5, 64, 0.2],
      [0.2, 1.5, 70, 0.06],
    ]);
    const notesWith = async (voices) => (await transcribe(withSettings(preset('transcribe'), { voices }), audio)).notes;
    const all = await notesWith(0);
    expect(midisOf(all).sort()).toEqual([48, 64, 70]);
    expect(await notesWith(2)).toEqual(all.filter(({ midi }) => midi !== 70));
  });
});

describe('melody', () => {
  test('gives one note for a scoop with a drift, and a pitch curve that follows it without a gap', async () => {
    const course = (age) => 62 - 1.5 * Math.exp(-age / 0.05) + 0.45 * (age - 0.9);
    const { notes, frames } = await transcribe(preset('melody'), tones([[0.3, 2.2, course]]));
    expect(notes).toMatchObject([{ midi: 62, onset: expect.closeTo(0.3, 1) }]);
    for (const { time, pitches } of frames.filter(({ time }) => time > 0.42 && time < 2.45)) {
      expect(pitches).toHaveLength(1);
      expect(Math.abs(cents(pitches[0].hz, course(time - 0.3))), `at ${time} s`).toBeLessThan(15);
    }
  });

  test('gets a flute’s held notes right through their vibrato, and adds none for the last one’s echo', async (context) => {
    for (const key of [0, 1, 2]) {
      const [audio, rows] = HARD_KINDS['held notes on a flute, with vibrato'](context, key);
      const [truth, { notes }] = [truthOf(rows), await transcribe(preset('melody'), audio)];
      expect(scoreNotes(truth, notes)['F-measure_no_offset']).toBe(1);
      expect(notes.at(-1).onset).toBeLessThan(truth.at(-1).offset);
    }
  });

  test('splits repeats, and never overlaps notes that ring into each other', async () => {
    const rows = [
      [0.2, 0.35, 60],
      [0.6, 0.35, 60],
      [1, 0.55, 64],
      [1.4, 0.55, 67],
      [1.8, 0.4, 65],
    ];
    const { notes } = await transcribe(preset('melody'), tones(rows));
    expect(midisOf(notes)).toEqual([60, 60, 64, 67, 65]);
    notes.slice(1).forEach(({ onset }, at) => expect(onset).toBeGreaterThanOrEqual(notes[at].offset));
  });
});

test('live follows an instrument that is tuned 45 cents flat', async () => {
  const midis = [57, 60, 64, 62, 59, 55, 57, 65, 64, 60, 62, 67, 69, 65, 62, 60];
  const audio = tones(midis.map((midi, at) => [0.2 + 0.4 * at, 0.35, midi - 0.45]));
  const run = await createLiveRun(preset('live'), { sampleRate: audio.sampleRate });
  const [starts, tunings] = [[], []];
  run.events().subscribe((event) => event.type === 'noteOn' && starts.push(event));
  run.port('tuning.tuning').subscribe(({ data }) => tunings.push(data));
  run.push(audio.samples);
  run.end();
  expect(cents(tunings.at(-1), 69)).toBeCloseTo(-45, -0.5);
  const late = starts.filter(({ time }) => time > 3.3);
  for (const [at, midi] of midis.slice(8).entries())
    expect(late).toContainEqual(expect.objectContaining({ midi, time: expect.closeTo(3.4 + 0.4 * at, 1) }));
  // A live attack may give a stray note in any tuning. Between two rows of the grid, most notes would double.
  expect(late.length).toBeLessThanOrEqual(9);
});
