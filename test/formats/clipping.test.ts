import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { mixChannels } from '../../formats/audio/mono-source.ts';
import { ClippingWatch } from '../../library/live/clipping-watch.ts';
import { sine } from '../support/harness.ts';

async function warningsOn(samples) {
  const warnings = [];
  const source = mixChannels([samples], 44100, { onWarning: (warning) => warnings.push(warning) });
  for await (const chunk of source.open()) expect(chunk.length).toBeGreaterThan(0);
  return warnings;
}

const chord = () => sine(220, 88200).map((sample, at) => (sample + Math.sin(at / 17.3) + Math.sin(at / 41)) / 3);
const cut = (samples, ceiling) => samples.map((sample) => Math.max(-ceiling, Math.min(ceiling, sample)));
const in16Bits = (samples) => samples.map((sample) => Math.round(32767 * sample) / 32768);

test.each([1, 0.1])('heavy clipping is reported with its share, at a level of %d', async (level) => {
  const clipped = cut(chord(), 0.4);
  const share = clipped.filter((sample) => Math.abs(sample) > 0.3999).length / clipped.length;
  const [warning] = await warningsOn(in16Bits(clipped.map((sample) => (level * sample) / 0.4)));
  expect(Math.abs(Number(/clipped: about (\d+) %/.exec(warning)[1]) - 100 * share)).toBeLessThan(5);
});

test('clean sound, a few cut peaks, the lowest tone and an offset are not', async () => {
  const offset = sine(440, 88200, 44100, 0.001).map((sample, at) => 0.2 + (at > 44100 ? sample : 0));
  for (const samples of [chord(), cut(chord(), 0.85), sine(27.5, 88200), sine(27.5, 88200, 44100, 0.02), offset])
    expect(await warningsOn(in16Bits(samples))).toEqual([]);
});

/** Each channel is played three times over, in a microphone's small blocks. */
async function liveWarningsOn(...channels) {
  const warnings = [];
  const watch = new ClippingWatch(44100, (warning) => warnings.push(warning));
  for (let turn = 0; turn < 3; turn++)
    for (let at = 0; at < 88200; at += 128) watch.add(channels.map((samples) => samples.subarray(at, at + 128)));
  await setImmediate();
  return warnings;
}

test('live input gets the warning of a file, once, also when only one channel is clipped', async () => {
  const clipped = cut(chord(), 0.4);
  const [ofFile] = await warningsOn(clipped);
  expect(await liveWarningsOn(clipped)).toEqual([ofFile.replace('The audio', 'The input')]);
  const quiet = sine(300, 88200, 44100, 0.2);
  expect(await liveWarningsOn(quiet, clipped)).toEqual([expect.stringContaining('heavily clipped')]);
});

test('live input is checked for nothing else', async () => {
  const opposite = chord().map((sample) => -sample);
  expect(await liveWarningsOn(chord().fill(NaN, 0, 9), opposite)).toEqual([]);
});
