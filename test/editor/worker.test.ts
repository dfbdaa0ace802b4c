import { expect, test } from 'vitest';
import { figureOf } from '../../editor/plots/figures.ts';
import { atIteration } from '../../editor/plots/numbers.ts';
import { analyse } from '../../editor/worker/analyse.ts';
import { heatMapOf, spectrogramOf } from '../../editor/worker/heat-map.ts';
import { Prober } from '../../editor/worker/prober.ts';
import { Runner } from '../../editor/worker/runner.ts';
import { Samples } from '../../editor/worker/samples.ts';
import { editPatch, edits } from '../../graph-runtime/document/edits.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { synthesise } from '../../library/demo.ts';

import { nodeSetWith } from '../../library/node-set.ts';
import { preset, presetNames } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { record } from '../support/harness.ts';
import { SMALL_PATCH } from './small-patch.ts';

const job = { signal: new AbortController().signal, pause: () => undefined, send: () => {} };

function samplesOf(score?: string, rate = 44100) {
  const samples = new Samples(rate);
  for (const chunk of synthesise(score ? { score } : {}, rate).audio.open()) samples.append(chunk);
  return samples;
}
const planOf = (patch: Patch, audio: Samples) => planPatch(patch, nodeSetWith(), { bindings: { audio } });
const demo = samplesOf();

test.each(presetNames)('%s gives the library’s results, and every wire has a plot and a heat map', async (name) => {
  const samples = samplesOf('0.05 0.6 C3 G3 E4');
  const [runner, plan] = [new Runner(samples), planOf(preset(name), samples)];
  expect((await analyse(runner, plan, undefined, job)).found).toEqual(await transcribe(preset(name), samples));

  const taps = [...new Set(plan.taps.values())];
  for (const [at, reading] of (await new Prober(runner).read(plan, taps, 0.3, job)).entries()) {
    const { address, format, loopDepth } = taps[at];
    const data = atIteration(reading.data, loopDepth, []);
    expect(data, address).toBeDefined();
    const { x, y } = figureOf({ ...reading, data }, { decibels: true, column: 0 });
    for (const { range } of [x, y])
      expect(range[1] - range[0] > 0 && range[1] - range[0] < Infinity, address).toBe(true);
    if (format.timing !== 'frames' || loopDepth > 0) continue;
    const map = await heatMapOf(
      runner,
      plan,
      taps[at],
      { from: 0, to: 0.5, columns: 10, iterations: [], column: 0 },
      job,
    );
    expect(map.levels, address).toHaveLength(map.columns * map.rows);
  }
});

test.each([0, 4, 256])(
  'with a cache of %s MB, edits give the library’s results within that bound',
  async (megabytes) => {
    const runner = new Runner(demo, megabytes * 2 ** 20);
    for (const relativeThreshold of [0.7, 0.5, 0.7]) {
      const patch = editPatch(SMALL_PATCH, edits.setParam('threshold', 'relativeThreshold', relativeThreshold));
      const { found, result } = await analyse(runner, planOf(patch, demo), undefined, job);
      expect(found).toEqual(await transcribe(patch, demo));
      expect(result.cacheBytes).toBeLessThanOrEqual(megabytes * 2 ** 20);
      if (relativeThreshold === 0.5) expect(result.ran.includes('spectrum')).toBe(megabytes === 0);
    }
  },
);

test('a cache that cannot hold all keeps what the last nodes read', async () => {
  const runner = new Runner(demo, 16 * 2 ** 20);
  await analyse(runner, planOf(preset('kraft-2015'), demo), undefined, job);
  const edited = editPatch(preset('kraft-2015'), edits.setParam('threshold', 'threshold', 1e-4));
  expect((await analyse(runner, planOf(edited, demo), undefined, job)).result.ran).toEqual(['threshold', 'notes']);
});

test('the visible part comes first, with the notes that the whole run then gives', async () => {
  const updates = [];
  const visible = { from: 5.1, to: 6 };
  const { found } = await analyse(new Runner(demo), planOf(SMALL_PATCH, demo), visible, {
    ...job,
    send: (update) => updates.push(update),
  });
  const early = updates.find(({ kind }) => kind === 'early');
  const starts = (notes) =>
    notes
      .filter(({ onset, offset }) => offset > 5.1 && onset < 6)
      .map(({ onset, midi }) => `${onset} ${midi}`)
      .sort();
  expect(early.span).toEqual(visible);
  expect(starts(early.notes)).toEqual(starts(found.notes));
  expect(early.notes.length).toBeGreaterThan(1);
});

test('a cancelled run stops, and leaves no half stream in the cache', async () => {
  const [runner, controller] = [new Runner(demo), new AbortController()];
  let pauses = 0;
  const pause = () => void (++pauses === 10 && controller.abort());
  await expect(
    analyse(runner, planOf(SMALL_PATCH, demo), undefined, { ...job, signal: controller.signal, pause }),
  ).rejects.toThrow();
  expect([pauses, runner.cache.bytes]).toEqual([10, 0]);
});

test('a probe that computes only the moments around the playhead sees what a whole run sends', async () => {
  const samples = samplesOf('0 1 C3; 2.5 1 A3 E4', 48000);
  const plan = planOf(preset('kraft-2014'), samples);
  const addresses = ['spectrum.spectrum', 'iterate/pick.out'];
  const whole = await record(plan, addresses);
  const prober = new Prober(new Runner(samples));
  const [spectrum, picks] = await prober.read(
    plan,
    addresses.map((address) => plan.taps.get(address)!),
    3,
    job,
  );
  const index = Math.round((3 * 44100) / 1024);
  expect(spectrum.time).toBe((index * 1024) / 44100);
  const expected = whole[addresses[0]].packets[index].data as Float32Array;
  const error = Math.max(...expected.map((value, bin) => Math.abs(value - spectrum.data[bin])));
  expect(error).toBeLessThan(Math.max(...expected) / 1000);
  const pitches = (iterations) => iterations.flat().map(({ hz }) => Math.round(hz));
  expect(pitches(picks.data)).toEqual(pitches(whole[addresses[1]].packets[index].data));
});

test('the spectrogram is brightest on the note’s row, and the outline holds the peak', async () => {
  const samples = samplesOf('0 1 A4');
  const { levels, rows } = await spectrogramOf(samples, { from: 0.4, to: 0.6, columns: 1 }, job);
  expect(Math.floor((128 * levels.indexOf(255)) / rows)).toBe(69);
  const peak = Math.max(...samples.read(0, new Float32Array(44100)).map(Math.abs));
  for (const columns of [10, 1000])
    expect(Math.max(...samples.outline({ from: 0, to: 1 }, columns).map(Math.abs))).toBe(peak);
});
