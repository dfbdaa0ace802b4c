import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createDeviationRater } from '../../dsp/deviations.ts';
import { synthesise } from '../../library/demo.ts';
import { preset } from '../../library/presets.ts';
import { createRun } from '../../library/run.ts';
import tuning from '../../nodes/peaks/tuning.ts';
import deviationSalience from '../../nodes/salience/deviation-salience.ts';
import pitchClasses from '../../nodes/salience/pitch-classes.ts';
import { streamOf } from '../support/harness.ts';
import { midiToHz, outputsOf, pitchStream, tone } from '../support/stages.ts';

const cents = (ratio) => 1200 * Math.log2(ratio) - 100 * Math.round(12 * Math.log2(ratio));

/** Eq. 14 and 16, over every peak. */
function salienceOf({ hz, amplitude }, peaks, beta, tuningHz) {
  let product = 0;
  for (let h = 1; h <= 8; h++) {
    const mean = h * hz * Math.sqrt(1 + beta * h * h);
    const sigma = mean * (2 ** (20 / 1200) - 1);
    for (const peak of peaks)
      product += cents(mean / hz) * Math.exp(-((peak.hz - mean) ** 2) / (2 * sigma ** 2)) * cents(peak.hz / tuningHz);
  }
  return amplitude * product;
}

describe('deviation salience', () => {
  it('equals the sum over all peaks', () => {
    const betas = [0, 1e-5, 1e-4, 4e-4, 1e-3];
    const rate = createDeviationRater(8, 20, betas);
    const frequencies = fc.uniqueArray(fc.integer({ min: 1000, max: 20000 }), { minLength: 20, maxLength: 40 });
    const check = (tenths, tuningHz) => {
      const peaks = tenths.sort((a, b) => a - b).map((tenth) => ({ hz: tenth / 10, amplitude: 1 + (tenth % 3) }));
      rate(peaks, tuningHz).forEach(({ salience }, at) => {
        const highest = Math.max(...betas.map((beta) => salienceOf(peaks[at], peaks, beta, tuningHz)));
        // Saliences run into thousands.
        expect(Math.abs(salience - highest)).toBeLessThan(0.05);
      });
    };
    fc.assert(fc.property(frequencies, fc.integer({ min: 430, max: 450 }), check), { seed: 14, numRuns: 25 });
  });

  it('gives a harmonic tone the sum of its squared deviations', async () => {
    const peaks = streamOf('peaks', [tone(220, Array(8).fill(1))]);
    const { candidates } = await outputsOf(deviationSalience, { peaks }, { inharmonic: false });
    expect(candidates[0][0].salience).toBeCloseTo(2 * 1.955 ** 2 + 13.686 ** 2 + 31.174 ** 2, 1);
  });

  it('reports a stiff string’s β, and rates it higher for that', async () => {
    const peaks = streamOf('peaks', [tone(220, Array(8).fill(1), 0.0008)]);
    const stiff = await outputsOf(deviationSalience, { peaks });
    const plain = await outputsOf(deviationSalience, { peaks }, { inharmonic: false });
    expect(stiff.inharmonicity[0][57]).toBeCloseTo(0.0008, 4);
    expect(plain.inharmonicity[0][57]).toBe(0);
    expect(stiff.candidates[0][0].salience).toBeGreaterThan(
      plain.candidates[0].find(({ hz }) => hz < 230)?.salience ?? 0,
    );
  });
});

describe('tuning', () => {
  it.each([432, 440, 446])('finds A = %d Hz in the demo piece within 1 Hz', async (tuningHz) => {
    const run = createRun(preset('degani-2014'), synthesise({ tuning: tuningHz }).audio);
    const found = [];
    run.port('tuning.tuning').subscribe(({ data }) => found.push(data));
    await run.start();
    expect(Math.abs(found[0] - tuningHz)).toBeLessThan(1);
  });

  it('averages on the circle, where +45 and −47 cents are neighbours', async () => {
    const peaks = streamOf('peaks', [[60.45, 63.53].map((midi) => ({ hz: midiToHz(midi), amplitude: 1 }))]);
    expect((await outputsOf(tuning, { peaks })).tuning[0]).toBeCloseTo(midiToHz(69.49), 6);
  });

  it('starts at 440 Hz when live, and follows a change', async () => {
    const frames = [432, 446].flatMap((hz) => Array(100).fill(tone(hz, [1])));
    const found = (await outputsOf(tuning, { peaks: streamOf('peaks', frames) }, { memory: 0.1 }, { live: true }))
      .tuning;
    expect([0, 100, 200].map((at) => Math.round(found[at]))).toEqual([440, 432, 446]);
  });
});

it('folds octaves into pitch classes', async () => {
  const { classes } = await outputsOf(pitchClasses, { salience: pitchStream([{ 48: 1, 60: 3, 71: 2 }]) });
  expect([...classes[0]]).toEqual([3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2]);
});
