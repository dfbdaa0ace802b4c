import { expect, it } from 'vitest';
import stretchSubtract from '../../nodes/lag/stretch-subtract.ts';
import harmonicSum from '../../nodes/salience/harmonic-sum.ts';
import { streamOf } from '../support/harness.ts';
import { outputsOf } from '../support/stages.ts';

it('stretches and subtracts until only the base period is left', async () => {
  const combs = Float32Array.from({ length: 221 }, (_, lag) => Math.cos((Math.PI * lag) / 40) ** 40 - 0.01);
  const { lag } = await outputsOf(stretchSubtract, { lag: streamOf('lag', [[combs]], { lags: 221, bands: [{}] }) });
  const [rest] = lag[0];
  expect(rest[40]).toBeCloseTo(0.99, 5);
  expect(Math.max(...rest.subarray(0, 30), ...rest.subarray(50))).toBe(0);
});

it('sums the weighted harmonics of a bin', async () => {
  const magnitudes = new Float32Array(513);
  [6, 4, 3].forEach((magnitude, at) => (magnitudes[20 * (at + 1)] = magnitude));
  const format = { sampleRate: 10240, fftSize: 1024, bins: 513, frameSize: 1024, windowMean: 1, gain: 1 };
  const { candidates } = await outputsOf(harmonicSum, { spectrum: streamOf('spectrum', [magnitudes], format) });
  const at = (hz) => candidates[0].find((candidate) => candidate.hz === hz).salience;
  expect([at(100), at(200), at(400)]).toEqual([6 / 2 + 4 / 4 + 3 / 6, 6 + 4 / 2 + 3 / 3, 4]);
});
