import { describe, expect, test } from 'vitest';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { stepsBehind } from '../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { MemoryBudget, StreamCache } from '../../library/cache/stream-cache.ts';
import { createLiveRun, createRun, editPatch, edits } from '../../library/index.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { value } from '../../nodes/ports.ts';
import { dataOf, graphOf, patchOf, record, sine } from '../support/harness.ts';

/** 1, 2, 3, 4, 5 in frames 0.1 s apart. */
const count = defineNode({
  type: 'count',
  family: 'test',
  purpose: '',
  inputs: {},
  outputs: { out: port(value, '') },
  params: {},
  formats: () => ({ out: { timing: 'frames', sampleRate: 10, hop: 1 } }),
  source: () => ({ out: () => [1, 2, 3, 4, 5].map((data, index) => ({ index, data })) }),
});
const nodeSet = nodeSetWith([count]);
const planOf = (rows, subpatches?) => planPatch(patchOf([['count', 'count'], ...rows], { subpatches }), nodeSet);
const formula = (id, text, a, b?) => [id, 'expression', { a, ...(b && { b }) }, { formula: text }];
const messagesOf = (plan) => plan.problems.map(({ message }) => message).join('\n');

async function sent(plan, address) {
  expect(plan.problems).toEqual([]);
  return dataOf((await record(plan, [address]))[address]);
}

const sumOf = (from, params?) => [
  formula('sum', 'a + b', from, 'last.out'),
  ['last', 'delay', { in: 'sum.out' }, params],
];

describe('a delay', () => {
  test.each([
    [{}, [0, 1, 2, 3, 4]],
    [{ initial: 9, time: 0.2 }, [9, 9, 1, 2, 3]],
  ])('with %o gives earlier frames', async (params, expected) => {
    expect(await sent(planOf([['last', 'delay', { in: 'count.out' }, params]]), 'last.out')).toEqual(expected);
  });

  test('closes a cycle, from its starting value or from a stream', async () => {
    expect(await sent(planOf(sumOf('count.out', { initial: 100 })), 'sum.out')).toEqual([101, 103, 106, 110, 115]);
    const doubling = [
      formula('twice', '2 * a', 'last.out'),
      ['last', 'delay', { in: 'twice.out', start: 'count.out' }],
    ];
    expect(await sent(planOf(doubling), 'twice.out')).toEqual([2, 4, 8, 16, 32]);
  });

  test('follows another, for the Fibonacci numbers, and each has a key of its own', async () => {
    const plan = planOf([
      formula('clocked', 'a', 'one.out', 'count.out'),
      formula('next', 'a + b', 'clocked.out', 'two.out'),
      ['one', 'delay', { in: 'next.out' }, { initial: 1 }],
      ['two', 'delay', { in: 'one.out' }, { initial: 1 }],
    ]);
    expect(await sent(plan, 'next.out')).toEqual([2, 3, 5, 8, 13]);
    expect(plan.taps.get('one.out').key).not.toBe(plan.taps.get('two.out').key);
  });

  test('works inside a subpatch, also where the cycle closes outside', async () => {
    const total = graphOf([['in', 'inlet'], ...sumOf('in.out'), ['out', 'outlet', { in: 'sum.out' }]]);
    const twice = [
      ['a', 'subpatch:total', { in: 'count.out' }],
      ['b', 'subpatch:total', { in: 'a.out' }],
    ];
    expect(await sent(planOf(twice, { total }), 'b.out')).toEqual([1, 4, 10, 20, 35]);

    const echo = graphOf([
      ['in', 'inlet'],
      formula('double', '2 * a', 'in.out'),
      ['last', 'delay', { in: 'double.out' }],
      ['out', 'outlet', { in: 'last.out' }],
    ]);
    const around = [formula('sum', 'a + b', 'count.out', 'echo.out'), ['echo', 'subpatch:echo', { in: 'sum.out' }]];
    expect(await sent(planOf(around, { echo }), 'sum.out')).toEqual([1, 4, 11, 26, 57]);
  });

  test('remembers each iteration of a loop apart', async () => {
    const body = graphOf([
      ['x', 'carry', { next: 'tenfold.out' }],
      formula('tenfold', '10 * a', 'x.current'),
      ...sumOf('x.current'),
    ]);
    const plan = planOf([['loop', 'loop:body', { x: 'count.out' }, { maxIterations: 2 }]], { body });
    expect(await sent(plan, 'loop/sum.out')).toEqual([1, 3, 6, 10, 15].map((sum) => [sum, 10 * sum]));
  });

  test('feeds a loop its own last result', async () => {
    const body = graphOf([
      ['x', 'carry', { next: 'add.out' }],
      ['step', 'inlet'],
      formula('add', 'a + b', 'x.current', 'step.out'),
    ]);
    const rows = [
      ['loop', 'loop:body', { x: 'last.out', step: 'count.out' }, { maxIterations: 2 }],
      ['last', 'delay', { in: 'loop.x' }],
    ];
    expect(await sent(planOf(rows, { body }), 'loop.x')).toEqual([2, 6, 12, 20, 30]);
    expect((await sent(planOf(rows, { body }), 'loop/add.out'))[1]).toEqual([4, 6]);
  });
});

describe('a cycle that cannot run', () => {
  test.each([
    [[formula('sum', 'a + b', 'count.out', 'last.out'), formula('last', 'a', 'sum.out')], /form a cycle.*delay node/],
    [[formula('twice', '2 * a', 'last.out'), ['last', 'delay', { in: 'twice.out' }]], /"last".*"start"/],
    [[formula('sum', 'a +', 'count.out', 'last.out'), ['last', 'delay', { in: 'sum.out' }]], /^Node "sum".*"formula"/],
  ])('names the cause, and leaves the rest running: %#', (rows, message) => {
    const plan = planOf(rows);
    expect(messagesOf(plan)).toMatch(message);
    expect([...plan.taps.keys()]).toEqual(['count.out']);
  });

  test('is one whose delay is bypassed', () => {
    const patch = editPatch(patchOf([['count', 'count'], ...sumOf('count.out')]), edits.setBypass('last', true));
    expect(messagesOf(planPatch(patch, nodeSet))).toContain('form a cycle');
  });
});

test('a cache gives any stream of a cycle, and none after an edit in it or before it', async () => {
  const rows = (scale, initial) => [
    formula('scaled', `${scale} * a`, 'count.out'),
    ...sumOf('scaled.out', { initial }),
    formula('after', '-a', 'last.out'),
  ];
  const cache = new StreamCache(new MemoryBudget(1e6));
  const through = async (plan, address) => {
    const items = [];
    const watchers = [{ tap: plan.taps.get(address), next: ({ data }) => items.push(data) }];
    await cache.execute(plan, { watchers }, { taps: [plan.taps.get('sum.out'), plan.taps.get('after.out')] });
    return items;
  };
  const first = planOf(rows(1, 1));
  expect(await through(first, 'after.out')).toEqual([-1, -2, -4, -7, -11]);
  expect(cache.stepsFor(first, [first.taps.get('sum.out')])).toEqual([]);
  expect(await through(first, 'last.out')).toEqual([1, 2, 4, 7, 11]);
  expect(await through(planOf(rows(2, 1)), 'after.out')).toEqual([-1, -3, -7, -13, -21]);
  expect(await through(planOf(rows(1, 2)), 'after.out')).toEqual([-2, -3, -5, -8, -12]);
  expect(stepsBehind(first.steps, [first.taps.get('after.out')]).map(({ id }) => id)).toEqual([
    'count',
    'scaled',
    'last',
    'after',
  ]);
});

describe('feedback of spectra', () => {
  const rows = [
    ['input', 'audio-in'],
    ['frames', 'frame', { audio: 'input.audio' }, { size: 256, hop: 128 }],
    ['spectrum', 'spectrum', { frames: 'frames.frames' }],
    formula('held', 'max(a, 0.9 * b)', 'spectrum.spectrum', 'last.out'),
    ['last', 'delay', { in: 'held.out' }],
  ];
  const samples = sine(1000, 4000).fill(0, 1500);
  const chunksOf = (size) =>
    Array.from({ length: Math.ceil(4000 / size) }, (_, at) => samples.slice(at * size, (at + 1) * size));
  const fromFile = async (size, address) => {
    const run = createRun(patchOf(rows), { sampleRate: 44100, open: () => chunksOf(size) });
    const frames = [];
    run.port(address).subscribe(({ data }) => frames.push(data));
    await run.start();
    return frames;
  };

  test('is the recursion written out, at any chunk size and live', async () => {
    let held = new Float32Array(129);
    const expected = (await fromFile(4000, 'spectrum.spectrum')).map(
      (bins) => (held = bins.map((magnitude, bin) => Math.max(magnitude, 0.9 * held[bin]))),
    );
    expect(Math.max(...held)).toBeGreaterThan(0);
    for (const size of [37, 4000]) expect(await fromFile(size, 'held.out')).toEqual(expected);

    const live = await createLiveRun(patchOf(rows), { sampleRate: 44100 });
    const frames = [];
    live.port('held.out').subscribe(({ data }) => frames.push(data));
    for (const [at, chunk] of chunksOf(500).entries()) {
      live.push(chunk);
      // An edit elsewhere leaves the cycle its memory.
      if (at === 4) await live.setPatch(patchOf([...rows, ['level', 'frame-level', { frames: 'frames.frames' }]]));
    }
    live.end();
    expect(frames).toEqual(expected);
  });

  test('takes on the formats of each recording that the patch is run on', async () => {
    const patch = patchOf([
      ...rows.slice(0, 3),
      formula('held', 'max(0.9 * a, b)', 'last.out', 'spectrum.spectrum'),
      rows[4],
    ]);
    for (const sampleRate of [44100, 8000, 44100]) {
      const { problems, taps } = planPatch(patch, nodeSet, { bindings: { audio: { sampleRate, open: () => [] } } });
      expect(problems).toEqual([]);
      expect(taps.get('last.out').format).toEqual(taps.get('spectrum.spectrum').format);
    }
  });

  test('refuses a node that reads other frames', () => {
    const cycle = [
      ['peaks', 'spectral-peaks', { spectrum: 'spectrum.spectrum' }],
      ['heard', 'peak-salience', { peaks: 'peaks.peaks' }],
      ['both', 'combine', { a: 'heard.candidates', b: 'last.out' }],
      ['median', 'smooth', { salience: 'both.semitones' }],
      ['last', 'delay', { in: 'median.semitones' }],
    ];
    expect(() => createRun(patchOf([...rows.slice(0, 3), ...cycle]), { sampleRate: 44100, open: () => [] })).toThrow(
      /"median".*cannot stand in a cycle/,
    );
  });
});
