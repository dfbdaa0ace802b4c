import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInNodes as nodes } from '../../library/node-set.ts';
import { dataOf, runNode, streamOf } from '../support/harness.ts';

const LAGS = 1001;
const lagStream = (...channels) =>
  streamOf('lag', [channels], {
    lags: LAGS,
    bands: channels.map((_, at) => ({ lowHz: 100 * 2 ** at, highHz: 200 * 2 ** at })),
  });
const listOf = (type, ...items) => streamOf(type, [items]);

/** Triangular peaks at the multiples of a period, under an exponential envelope. */
function series(period, height, values = new Float32Array(LAGS)) {
  for (let multiple = 1; multiple * period < LAGS - 3; multiple++) {
    const top = Math.round(multiple * period);
    for (let step = -2; step <= 2; step++)
      values[top + step] += height * Math.exp(-top / 500) * (1 - Math.abs(step) / 3);
  }
  return values;
}

test('periodicity salience sums a series, weights it by Eq. 12 and refines its period', async () => {
  const values = series(110.4, 1);
  const peaks = listOf('lag-peaks', { lag: 110, height: values[110], channel: 0 });
  const [[{ hz, salience }]] = dataOf(
    (await runNode(nodes['periodicity-salience'], { peaks, lag: lagStream(values) })).candidates,
  );
  const sum = [1, 2, 3, 4, 5, 6, 7, 8, 9].reduce((total, multiple) => total + values[Math.round(110.4 * multiple)], 0);
  expect(Math.abs(44100 / hz - 110.4)).toBeLessThan(0.1);
  expect(salience).toBeCloseTo(sum * (9 / (1000 / 110.4)) ** 2, 1);
});

test('pruning removes a series, and leaves one that lies on its multiples', async () => {
  const values = series(400, 0.3, series(50, 1));
  const candidates = listOf('candidates', { hz: 44100 / 50, salience: 1 });
  const [[left]] = dataOf((await runNode(nodes['prune-series'], { lag: lagStream(values), candidates })).lag);
  expect(Math.max(...[50, 100, 150, 350, 450].map((at) => left[at]))).toBeLessThan(0.03);
  expect(left[400]).toBeGreaterThan(0.7 * 0.3 * Math.exp(-400 / 500));
});

test('the envelope of a lone series is its exponential, and two of the fits spare the note an octave below', async () => {
  const candidates = listOf('candidates', { hz: 44100 / 50, salience: 1 });
  const prune = async (values, fit) => {
    const { lag, envelope } = await runNode(nodes['prune-series'], { lag: lagStream(values), candidates }, { fit });
    return { left: dataOf(lag)[0][0], curve: dataOf(envelope)[0][0] };
  };
  const { curve } = await prune(series(50, 1), 'all');
  for (const lag of [50, 175, 900]) expect(curve[lag]).toBeCloseTo(Math.exp(-lag / 500), 4);

  const octave = series(100, 0.5, series(50, 1));
  const lower = 0.5 * Math.exp(-300 / 500);
  expect((await prune(octave, 'all')).left[300]).toBeLessThan(0.5 * lower);
  for (const fit of ['odd', 'lower']) expect((await prune(octave, fit)).left[300]).toBeCloseTo(lower, 3);
});

test('lag salience sums three multiples, and skips negative ones', async () => {
  const values = new Float32Array(LAGS).fill(-0.2);
  [values[100], values[301]] = [0.5, 0.25];
  const peaks = listOf('lag-peaks', { lag: 100, height: 0.5, channel: 0 });
  const { candidates } = await runNode(nodes['lag-salience'], { peaks, lag: lagStream(values) });
  expect(dataOf(candidates)[0]).toEqual([{ hz: 44100 / (301 / 3), salience: 0.75 }]);
});

test('each channel gives the peaks of its own octave, and a band that mostly hears others is rejected', async () => {
  const lag = lagStream(series(300, 1), series(150, 0.1, series(300, 1)));
  const { peaks } = await runNode(nodes['lag-peaks'], { lag });
  expect(dataOf(peaks)[0]).toMatchObject([
    { lag: 300, channel: 0 },
    { lag: 150, channel: 1 },
  ]);
  expect(dataOf((await runNode(nodes['band-rejection'], { peaks, lag })).peaks)[0]).toMatchObject([{ lag: 300 }]);
});

test('quantising keeps each semitone’s strongest candidate, under the given tuning', async () => {
  const candidates = listOf('candidates', { hz: 415, salience: 1 }, { hz: 420, salience: 2 });
  const tuning = streamOf('value', [415], { timing: 'value' });
  const [standard] = dataOf((await runNode(nodes.quantise, { candidates })).semitones);
  const [baroque] = dataOf((await runNode(nodes.quantise, { candidates, tuning })).semitones);
  expect([standard.salience[68], standard.hz[68], standard.salience[69], baroque.salience[69]]).toEqual([2, 420, 0, 2]);
});

const rollOf = (pattern) =>
  streamOf(
    'pitches',
    [...pattern].map((mark) => (mark === '#' ? [{ hz: 440, midi: 69, salience: 1 }] : [])),
  );
const patternOf = ({ pitches }) =>
  dataOf(pitches)
    .map((frame) => '.#'[frame.length])
    .join('');

test('the post-filter’s stages equal a search and replace on the piano roll', async () => {
  await fc.assert(
    fc.asyncProperty(fc.stringMatching(/^[.#]{0,30}$/), fc.integer({ min: 1, max: 5 }), async (pattern, count) => {
      const pitches = rollOf(pattern);
      expect(patternOf(await runNode(nodes['fill-gaps'], { pitches }, { maxGap: count / 100 }))).toBe(
        pattern.replace(/(?<=#)\.+(?=#)/g, (gap) => (gap.length <= count ? '#'.repeat(gap.length) : gap)),
      );
      expect(patternOf(await runNode(nodes['drop-short'], { pitches }, { minLength: count / 100 }))).toBe(
        pattern.replace(/#+/g, (run) => (run.length < count ? '.'.repeat(run.length) : run)),
      );
    }),
  );
});

test('each run of a pitch becomes a note, also the one that the input ends in', async () => {
  const { notes } = await runNode(nodes['pitches-to-notes'], { pitches: rollOf('##..###') });
  expect(dataOf(notes)).toMatchObject([
    { type: 'noteOn', onset: 0, midi: 69 },
    { type: 'noteOff', onset: 0, offset: 0.02 },
    { type: 'noteOn', onset: 0.04 },
    { type: 'noteOff', onset: 0.04, offset: 0.07, hz: expect.closeTo(440) },
  ]);
});
