import { describe, expect, test } from 'vitest';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { preset, presetNames, withSettings } from '../../library/index.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import {
  eventsOf,
  join,
  listen,
  pitchesOf,
  played,
  RATE,
  room,
  ROOMS,
  starts,
  stillSounding,
  TRIAD,
} from '../support/live.ts';

/** dB from full scale. */
const ROOM_LEVEL = -50;
const triad = (rate = RATE) => played('0.2 0.8 C4 E4 G4', rate);
const rooms = join(...ROOMS.map((kind) => room(kind, ROOM_LEVEL, 1)));

/** The same patch with a memory so short that a second of quiet stands for an hour. */
function forgetful(patch) {
  const quick = { 'mean-power': { memory: 0.05 }, 'running-peak': { fall: 100 } };
  const settings = planPatch(patch, nodeSetWith()).steps.flatMap(({ id, definition }) =>
    Object.entries(quick[definition.type] ?? {}).map(([name, value]) => [`${id}.${name}`, value]),
  );
  return withSettings(patch, Object.fromEntries(settings));
}

describe.each(presetNames)('%s, live', (name) => {
  test('hears a triad at 48 kHz, in any chunks, and a cut changes no earlier event', async () => {
    // melody hears one note at a time. It and transcribe decide more than a second later.
    const [isMelody, isLate] = [name === 'melody', ['melody', 'transcribe'].includes(name)];
    const music = isMelody ? played('0.1 0.2 C4; 0.3 0.2 E4; 0.5 0.4 G4', 48000) : triad(48000);
    const [sampleRate, samples] = [48000, join(music, played(`0 ${isLate ? 1.8 : 0.9} A3`, 48000))];
    const whole = await eventsOf(preset(name), samples, { sampleRate });
    expect(pitchesOf(whole)).toEqual(expect.arrayContaining(TRIAD));
    expect(stillSounding(whole)).toEqual([]);

    const cut = isLate ? 2.5 : 1.7;
    const { run, events } = await listen(preset(name), { sampleRate });
    for (let at = 0; at < cut * sampleRate; at += 333)
      run.push(samples.subarray(at, Math.min(at + 333, cut * sampleRate)));
    run.end();
    const early = (list) => list.filter(({ decidedAt }) => decidedAt < cut);
    expect(early(events).length).toBeGreaterThanOrEqual(3);
    expect(early(events)).toEqual(early(whole));
    expect(stillSounding(events)).toEqual([]);
  });

  test('finds no notes in a quiet room, before playing or long after it', async () => {
    const { run, events } = await listen(forgetful(preset(name)));
    run.push(rooms);
    expect(events).toEqual([]);
    run.push(triad());
    run.push(rooms);
    expect(starts(events).length).toBeGreaterThan(0);
    expect(starts(events).filter(({ time }) => time > 5.5)).toEqual([]);
    expect(stillSounding(events)).toEqual([]);
  });
});

test.each([8000, 22050, 44100, 48000, 96000])(
  'live hears just the triad at %d Hz, within 60 ms',
  async (sampleRate) => {
    const events = await eventsOf(preset('live'), triad(sampleRate), { sampleRate });
    expect(pitchesOf(events)).toEqual(TRIAD);
    for (const { decidedAt } of starts(events)) expect(decidedAt - 0.2).toBeLessThan(0.06);
  },
);
