import { expect, test } from 'vitest';
import slowGain from '../../nodes/signal/slow-gain.ts';
import { audioStream, dataOf, runNode, samplesOf, sine } from '../support/harness.ts';

const RATE = 16000;

/** A tone from rows of [seconds, dB above a power of 1]. */
function passages(...rows) {
  const levels = rows.flatMap(([seconds, decibels]) => new Array(seconds * RATE).fill(10 ** (decibels / 20)));
  return sine(400, levels.length, RATE, Math.SQRT2).map((sample, at) => sample * levels[at]);
}

async function run(samples, environment = {}) {
  const { audio, gain } = await runNode(slowGain, { audio: audioStream(samples, RATE) }, {}, environment);
  const gains = dataOf(gain);
  return { output: samplesOf(audio), gains, decibelsAt: (time) => 20 * Math.log10(gains[Math.round(time * 50)]) };
}

test('loud passages and short rests pass unchanged', async () => {
  const samples = passages([0.5, -60], [2, 0], [0.75, -60], [1, -4]).subarray(0, -7);
  expect((await run(samples)).output).toEqual(samples);
});

test('a quiet passage is raised to the target, at 20 dB a second, and is down before a loud one', async () => {
  const { decibelsAt } = await run(passages([2, 0], [4, -30], [2, 0], [4, -70]));
  expect([1.9, 2.5, 5, 6, 11].map(decibelsAt)).toEqual([0, 10, 25, 0, 30].map((gain) => expect.closeTo(gain, 0)));
});

test.each([false, true])('the gain that it reports is the one that it applies (live: %s)', async (live) => {
  const samples = passages([2, 0], [3, -30]).map((sample) => sample + 0.001);
  const { output, gains } = await run(samples, { live });
  expect(Math.max(...gains)).toBeGreaterThan(10);
  gains.forEach((gain, at) => expect(output[320 * at] / samples[320 * at]).toBeCloseTo(gain, 3));
});
