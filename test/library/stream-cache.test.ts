import { expect, test } from 'vitest';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { keepTheLate } from '../../library/cache/eviction.ts';
import { MemoryBudget, StreamCache } from '../../library/cache/stream-cache.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { patchOf, record, sine } from '../support/harness.ts';

/** 100 frames, so that a stream of frames of 1,000 samples takes a little over 400 kB. */
const samples = sine(440, 100 * 441);
const audio = { sampleRate: 44100, open: () => [samples] };
const planOf = (size) =>
  planPatch(
    patchOf([
      ['input', 'audio-in'],
      ['frames', 'frame', { audio: 'input.audio' }, { size, hop: 441 }],
      ['level', 'frame-level', { frames: 'frames.frames' }],
    ]),
    nodeSetWith(),
    { bindings: { audio } },
  );

/** Runs the plan, offers both of its streams to the cache, and gives the levels. */
async function fill(cache, plan, eviction?) {
  const [taps, packets] = [['frames.frames', 'level.level'].map((address) => plan.taps.get(address)), []];
  await cache.execute(
    plan,
    { watchers: [{ tap: taps[1], next: (packet) => packets.push(packet) }] },
    { taps, eviction },
  );
  return packets;
}
const held = (cache, plan) => ['frames.frames', 'level.level'].filter((at) => cache.has(plan.taps.get(at).key));

test('caches that share a budget keep what came first, and of the rest what still fits', async () => {
  const [budget, plan] = [new MemoryBudget(700_000), planOf(1000)];
  const [first, second] = [new StreamCache(budget), new StreamCache(budget)];
  const expected = (await record(plan, ['level.level']))['level.level'].packets;
  for (const cache of [first, second, second]) expect(await fill(cache, plan)).toEqual(expected);
  expect([held(first, plan), held(second, plan)]).toEqual([['frames.frames', 'level.level'], ['level.level']]);
  expect(second.stepsFor(plan, [plan.taps.get('level.level')])).toEqual([]);
  first.keepOnly(new Set());
  expect(budget.used).toBe(second.bytes);
});

test('for editing, the streams of an earlier patch make room', async () => {
  const [cache, before, after] = [new StreamCache(new MemoryBudget(700_000)), planOf(1000), planOf(1002)];
  for (const plan of [before, after]) await fill(cache, plan, keepTheLate(plan));
  expect(held(cache, before)).not.toContain('frames.frames');
  expect(held(cache, after)).toEqual(['frames.frames', 'level.level']);
});
