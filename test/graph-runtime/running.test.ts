import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { latencyCauses } from '../../graph-runtime/plan/plan.ts';
import { Circuit } from '../../graph-runtime/run/circuit.ts';
import { execute } from '../../graph-runtime/run/execute.ts';
import { dataOf, graphOf, patchOf, record } from '../support/harness.ts';
import { toyPlan } from './toy-nodes.ts';

async function output(patch, address, environment?, options?) {
  const plan = toyPlan(patch, environment);
  expect(plan.problems).toEqual([]);
  return dataOf((await record(plan, [address], options))[address]);
}

describe('joins', () => {
  test('branches meet on the same frame, whatever each looks ahead or back', async () => {
    const offset = fc.integer({ min: -6, max: 6 });
    await fc.assert(
      fc.asyncProperty(fc.nat(12), offset, offset, async (length, first, second) => {
        const patch = patchOf([
          ['n', 'count', {}, { length }],
          ['a', 'peek', { in: 'n.out' }, { offset: first }],
          ['b', 'peek', { in: 'n.out' }, { offset: second }],
          ['hundreds', 'scale', { in: 'b.out' }, { by: 100 }],
          ['sum', 'add', { a: 'a.out', b: 'hundreds.out' }],
        ]);
        const at = (index) => (index >= 0 && index < length ? index : -1);
        expect(await output(patch, 'sum.out')).toEqual(
          Array.from({ length }, (_, i) => at(i + first) + 100 * at(i + second)),
        );
      }),
    );
  });

  test('the latency is the look-ahead along the slowest path', () => {
    const plan = toyPlan(
      patchOf([
        ['n', 'count'],
        ['a', 'peek', { in: 'n.out' }, { offset: 2 }],
        ['b', 'peek', { in: 'a.out' }, { offset: 3 }],
        ['c', 'peek', { in: 'n.out' }, { offset: 4 }],
        ['sum', 'add', { a: 'c.out', b: 'b.out' }],
      ]),
    );
    expect(plan.taps.get('sum.out').latency).toBeCloseTo(0.5);
    expect(latencyCauses(plan, plan.taps.get('sum.out')).map(({ id }) => id)).toEqual(['a', 'b']);
  });

  test('a node may be written on rxjs streams', async () => {
    const patch = patchOf([
      ['n', 'count'],
      ['minus', 'negate', { in: 'n.out' }],
      ['sum', 'add', { a: 'n.out', b: 'minus.out' }],
    ]);
    expect(await output(patch, 'sum.out')).toEqual([0, 0, 0, 0, 0]);
  });
});

describe('streaming', () => {
  const chain = patchOf([
    ['n', 'count', {}, { length: 3 }],
    ['m', 'count', {}, { length: 3 }],
    ['sum', 'add', { a: 'n.out', b: 'm.out' }],
  ]);

  test('sources advance together, and no faster than the output', async () => {
    const log = [];
    const plan = toyPlan(chain, { bindings: { log } });
    let unwritten = [];
    await execute(plan, {
      watchers: [{ tap: plan.taps.get('sum.out'), next: ({ index }) => unwritten.push(`wrote ${index}`) }],
      onProgress: async () => {
        await new Promise((resolve) => setImmediate(resolve));
        log.push(...unwritten);
        unwritten = [];
      },
    });
    expect(log.indexOf('read 2')).toBeGreaterThan(log.indexOf('wrote 0'));
    expect(log.filter((line) => line.startsWith('wrote'))).toEqual(['wrote 0', 'wrote 1', 'wrote 2']);
  });

  test('cancelling stops and closes the source', async () => {
    const [log, abort] = [[], new AbortController()];
    const run = output(
      patchOf([['n', 'count']]),
      'n.out',
      { bindings: { log } },
      { signal: abort.signal, onProgress: () => abort.abort() },
    );
    await expect(run).rejects.toThrow(/abort/i);
    expect(log).toEqual(['read 0', 'closed']);
  });

  test('a known stream replaces the nodes behind it', async () => {
    const log = [];
    const patch = patchOf([
      ['n', 'count'],
      ['a', 'scale', { in: 'n.out' }],
      ['b', 'scale', { in: 'a.out' }],
    ]);
    const known = (tap) => (tap.address === 'a.out' ? () => [{ index: 7, data: 21 }] : undefined);
    expect(await output(patch, 'b.out', { bindings: { log } }, { known })).toEqual([42]);
    expect(log).toEqual([]);
  });

  test('a key changes downstream of an edit, and only there', () => {
    const keys = (by) => {
      const { taps } = toyPlan(
        patchOf([
          ['n', 'count'],
          ['a', 'scale', { in: 'n.out' }, { by }],
          ['b', 'scale', { in: 'a.out' }],
        ]),
      );
      return ['n.out', 'a.out', 'b.out'].map((address) => taps.get(address).key);
    };
    expect(keys(3).map((key, at) => key === keys(4)[at])).toEqual([true, false, false]);
  });

  test.each([
    ['fail', 'Node "bad" (fail) failed: two is too many'],
    ['forget', 'Node "bad" (forget) failed: it must return an object with "out"'],
  ])('a fault in a body names its node: %s', async (type, message) => {
    const patch = patchOf([
      ['n', 'count'],
      ['bad', type, { in: 'n.out' }],
      ['after', 'scale', { in: 'bad.out' }],
    ]);
    await expect(output(patch, 'after.out')).rejects.toThrow(message);
  });
});

describe('whole-recording values', () => {
  const rows = [
    ['n', 'count'],
    ['total', 'total', { in: 'n.out' }],
    ['sum', 'add', { a: 'n.out', b: 'total.out' }],
  ];

  test('come from an earlier pass for a file', async () => {
    expect(await output(patchOf(rows), 'sum.out')).toEqual([10, 11, 12, 13, 14]);
  });

  test('are running estimates live', async () => {
    expect(await output(patchOf(rows), 'sum.out', { live: true })).toEqual([0, 2, 5, 9, 14]);
  });

  test('take a pass for each that depends on another, and share one otherwise', async () => {
    const log = [];
    const patch = patchOf([
      ...rows,
      ['twin', 'total', { in: 'n.out' }],
      ['second', 'total', { in: 'sum.out' }],
      ['more', 'add', { a: 'sum.out', b: 'second.out' }],
      ['last', 'add', { a: 'more.out', b: 'twin.out' }],
    ]);
    expect(await output(patch, 'last.out', { bindings: { log } })).toEqual([80, 81, 82, 83, 84]);
    expect(log.filter((line) => line === 'read 0')).toHaveLength(3);
  });
});

describe('subpatches', () => {
  const twice = graphOf(
    [
      ['x', 'inlet'],
      ['scale', 'scale', { in: 'x.out' }],
      ['y', 'outlet', { in: 'scale.out' }],
    ],
    { controls: { by: ['scale.by'] } },
  );
  const outer = graphOf(
    [
      ['x', 'inlet'],
      ['first', 'subpatch:twice', { x: 'x.out' }],
      ['second', 'subpatch:twice', { x: 'first.y' }],
      ['y', 'outlet', { in: 'second.y' }],
    ],
    { controls: { factor: ['second.by'] } },
  );
  const patch = patchOf(
    [
      ['n', 'count', {}, { length: 3 }],
      ['box', 'subpatch:outer', { x: 'n.out' }, { factor: 5 }],
    ],
    { subpatches: { twice, outer } },
  );

  test('nest, with parameters exposed through both levels', async () => {
    expect(await output(patch, 'box.y')).toEqual([0, 10, 20]);
    expect(await output(patch, 'box/first/scale.out')).toEqual([0, 2, 4]);
  });

  test('can be bypassed like any node', async () => {
    const nodes = { ...patch.nodes, box: { ...patch.nodes.box, bypass: true } };
    expect(await output({ ...patch, nodes }, 'box.y')).toEqual([0, 1, 2]);
  });
});

describe('a loop', () => {
  const bits = graphOf([
    ['left', 'carry', { next: 'split.rest' }],
    ['split', 'top-bit', { in: 'left.current' }],
    ['go', 'while', { in: 'split.bit' }],
    ['bits', 'collect', { in: 'split.bit' }],
  ]);
  const patch = (maxIterations) =>
    patchOf(
      [
        ['n', 'count', {}, { length: 8 }],
        ['loop', 'loop:bits', { left: 'n.out' }, { maxIterations }],
      ],
      { subpatches: { bits } },
    );

  test('collects until its condition is empty', async () => {
    expect(await output(patch(9), 'loop.bits')).toEqual([[], [1], [2], [2, 1], [4], [4, 1], [4, 2], [4, 2, 1]]);
  });

  test('stops at its cap, and gives what it carries by then', async () => {
    expect((await output(patch(2), 'loop.bits')).at(-1)).toEqual([4, 2]);
    expect((await output(patch(2), 'loop.left')).at(-1)).toBe(1);
  });

  test('shows each iteration to a probe', async () => {
    expect((await output(patch(9), 'loop/left.current')).at(-1)).toEqual([7, 3, 1, 0]);
  });

  test('may hold a loop, and read a whole-recording value', async () => {
    const inner = graphOf([
      ['x', 'carry', { next: 'add.out' }],
      ['step', 'inlet'],
      ['add', 'add', { a: 'x.current', b: 'step.out' }],
    ]);
    const outer = graphOf([
      ['x', 'carry', { next: 'inner.x' }],
      ['step', 'inlet'],
      ['inner', 'loop:inner', { x: 'x.current', step: 'step.out' }, { maxIterations: 2 }],
    ]);
    const nested = patchOf(
      [
        ['n', 'count', {}, { length: 3 }],
        ['total', 'total', { in: 'n.out' }],
        ['loop', 'loop:outer', { x: 'n.out', step: 'total.out' }, { maxIterations: 3 }],
      ],
      { subpatches: { inner, outer } },
    );
    expect(await output(nested, 'loop.x')).toEqual([18, 19, 20]);
    expect((await output(nested, 'loop/inner/add.out'))[0]).toEqual([
      [3, 6],
      [9, 12],
      [15, 18],
    ]);
  });
});

test('rewiring a running circuit keeps the state of untouched nodes, and realigns a join', () => {
  const planWith = (offset) =>
    toyPlan(
      patchOf([
        ['n', 'count'],
        ['sum', 'running-sum', { in: 'n.out' }],
        ['peek', 'peek', { in: 'n.out' }, { offset }],
        ['both', 'add', { a: 'sum.out', b: 'peek.out' }],
      ]),
      { live: true },
    );
  const plan = planWith(1);
  const [circuit, seen] = [new Circuit(plan), []];
  circuit.packets(plan.taps.get('both.out')).subscribe(({ index, data }) => seen.push([index, data]));
  circuit.rewire(plan.steps);
  for (let index = 0; index < 5; index++) {
    if (index === 3) circuit.rewire(planWith(0).steps);
    circuit.push(plan.taps.get('n.out'), { index, data: index });
  }
  expect(seen).toEqual([
    [0, 0 + 1],
    [1, 1 + 2],
    [3, 6 + 3],
    [4, 10 + 4],
  ]);
});
