import { expect, test } from 'vitest';
import { mixChannels } from '../../formats/audio/index.ts';
import { decode, floatWav, largestDifference, samplesOf, sweep } from '../support/audio-files.ts';

const RATE = 8000;
const [one, other] = [sweep(5, RATE), sweep(5, RATE, 900)];
const inverted = one.map((sample) => -sample);
const silence = new Float32Array(one.length);

test('channels are averaged, in a file and after another decoder alike', async () => {
  const mean = one.map((sample, index) => (sample + other[index]) / 2);
  expect(largestDifference((await decode(floatWav([one, other], RATE))).samples, mean)).toBe(0);
  expect(largestDifference(await samplesOf(mixChannels([one, other], RATE)), mean)).toBe(0);
});

test.for([
  ['opposite', [one, inverted], 1],
  ['nearly opposite', [one, inverted.map((sample) => 0.9 * sample)], 1],
  ['opposite under a DC offset', [one, inverted].map((channel) => channel.map((sample) => sample + 0.4)), 1],
  ['equal', [one, one], 0],
  ['unrelated', [one, other], 0],
  ['one of six in use', [silence, silence, one, silence, silence, silence], 0],
  ['silent', [silence, silence], 0],
  ['silent with opposite DC offsets', [silence.map(() => 0.1), silence.map(() => -0.1)], 0],
] as const)('channels that are %s', async ([, channels, count]) => {
  const { warnings } = await decode(floatWav([...channels], RATE));
  expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/cancel.*--channel/)));
});

test('picking a channel undoes the cancelling', async () => {
  const { samples, warnings } = await decode(floatWav([one, inverted], RATE), { channel: 2 });
  expect([largestDifference(samples, inverted), warnings]).toEqual([0, []]);
});

test.for([0, 3, 1.5, NaN])('there is no channel %d in stereo', (channel) => {
  expect(() => mixChannels([one, other], RATE, { channel })).toThrow(`no channel ${channel}: it has channels 1 to 2`);
});

test('invalid samples become silence, and are reported once however many passes there are', async () => {
  const spoiled = one.slice();
  const mended = one.slice();
  spoiled.set([NaN, Infinity, -1e30], 4.5 * RATE);
  mended.set([0, 0, 0], 4.5 * RATE);
  const { source, samples, warnings } = await decode(floatWav([spoiled], RATE));
  expect(largestDifference(samples, mended)).toBe(0);
  expect(largestDifference(await samplesOf(source), mended)).toBe(0);
  expect(warnings).toEqual([expect.stringMatching(/3 samples that are NaN.* at 4\.50 s/)]);
});
