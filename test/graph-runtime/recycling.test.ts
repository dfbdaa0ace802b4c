import { describe, expect, test } from 'vitest';
import { createAllocator } from '../../dsp/allocator.ts';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { createNodeSet } from '../../graph-runtime/declare/node-set.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { Circuit } from '../../graph-runtime/run/circuit.ts';
import { borrowing, Recycler } from '../../graph-runtime/run/recycling.ts';
import { synthesise } from '../../library/demo.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { preset, presetNames } from '../../library/presets.ts';
import { createRun } from '../../library/run.ts';
import { frames } from '../../nodes/ports.ts';
import { patchOf } from '../support/harness.ts';

const block = port(frames, '');
const node = (type, inputs, body) =>
  defineNode({ type, family: 'test', purpose: '', inputs, outputs: { out: block }, params: {}, ...body });

/** `lender` fills an array with each frame's index. The others note what they read, and when. */
function bench(rows) {
  const [arrays, read, kept] = [new Set(), [], []];
  const format = { sampleRate: 100, hop: 1, frameSize: 1, windowMean: 1 };
  const nodeSet = createNodeSet([
    node('clock', {}, { formats: () => ({ out: format }), source: () => ({}) }),
    node(
      'lender',
      { in: block },
      {
        perFrame() {
          const recycler = new Recycler(() => new Float32Array(1));
          return borrowing((_, { index }) => {
            const out = recycler.next().fill(index);
            arrays.add(out);
            return { out };
          }, recycler);
        },
      },
    ),
    node('borrower', { a: block, b: block }, { perFrame: () => borrowing(({ a }) => ({ out: read.push(a[0]) })) }),
    node('keeper', { in: block }, { perFrame: () => (inputs) => ({ out: kept.push(inputs.in) }) }),
    node(
      'late',
      { in: block },
      {
        neighbours: () => ({ before: 0, after: 2 }),
        perFrame: () => borrowing((inputs) => ({ out: kept.push(inputs.in) })),
      },
    ),
  ]);
  const planOf = (more) =>
    planPatch(patchOf([['clock', 'clock'], ['lender', 'lender', { in: 'clock.out' }], ...more]), nodeSet);
  const plan = planOf(rows);
  const circuit = new Circuit(plan);
  circuit.rewire(plan.steps);
  let index = 0;
  const tick = (count) => {
    while (count-- > 0) circuit.push(plan.taps.get('clock.out'), { index: index++, data: new Float32Array(1) });
  };
  return { arrays, read, tick, circuit, plan, planOf, kept, keptValues: () => kept.map(([value]) => value) };
}

const borrower = ['borrower', 'borrower', { a: 'lender.out', b: 'clock.out' }];

describe('an output’s array', () => {
  test('is reused where only borrowers read it', () => {
    const { arrays, read, tick } = bench([borrower]);
    tick(4);
    expect([arrays.size, read]).toEqual([1, [0, 1, 2, 3]]);
  });

  test('is not reused while a borrower waits for a branch that looks ahead', () => {
    const { read, tick } = bench([
      ['late', 'late', { in: 'clock.out' }],
      ['borrower', 'borrower', { a: 'lender.out', b: 'late.out' }],
    ]);
    tick(6);
    expect(read).toEqual([0, 1, 2, 3]);
  });

  test.each([
    ['keeper', 4],
    ['late', 6],
  ])('stays as it was for a %s node', (type, count) => {
    const { keptValues, tick } = bench([borrower, [type, type, { in: 'lender.out' }]]);
    tick(count);
    expect(keptValues()).toEqual([0, 1, 2, 3]);
  });

  test('stays as it was for a probe that comes and goes', () => {
    const { circuit, plan, kept, keptValues, tick } = bench([borrower]);
    tick(2);
    const probe = circuit.packets(plan.taps.get('lender.out')).subscribe(({ data }) => kept.push(data));
    tick(2);
    probe.unsubscribe();
    tick(2);
    expect(keptValues()).toEqual([2, 3]);
  });

  test('stays as it was for a node that is wired in and out again', () => {
    const { circuit, plan, planOf, keptValues, tick } = bench([borrower]);
    tick(2);
    circuit.rewire(planOf([borrower, ['keeper', 'keeper', { in: 'lender.out' }]]).steps);
    tick(2);
    circuit.rewire(plan.steps);
    tick(2);
    expect(keptValues()).toEqual([2, 3]);
  });
});

test.each(presetNames)('%s gives the same with every wire probed, so that nothing is reused', async (name) => {
  const { audio } = synthesise();
  const samples = Float32Array.from([...audio.open()].flatMap((chunk) => [...chunk])).subarray(0, 100_000);
  const results = async (addresses) => {
    const [run, found] = [createRun(preset(name), { samples, sampleRate: 44100 }), []];
    for (const stream of [run.frames(), run.notes()]) stream.subscribe((item) => found.push(item));
    for (const address of addresses) run.port(address).subscribe();
    await run.start();
    return found;
  };
  const [unprobed, probed] = [await results([]), await results(planPatch(preset(name), nodeSetWith()).taps.keys())];
  expect(unprobed.some((item) => 'onset' in item)).toBe(true);
  expect(unprobed).toEqual(probed);
});

test.each([0, 1, 128, 4097, 30_000])(
  'arrays of %i from a slab are zeros, apart, and hold on to little else',
  (length) => {
    const allocate = createAllocator(length);
    const arrays = Array.from({ length: 40 }, (_, at) => {
      const array = allocate();
      expect([array.length, array.some(Boolean)]).toEqual([length, false]);
      expect(array.buffer.byteLength).toBeLessThanOrEqual(
        Math.max(array.byteLength, Math.min(16 * array.byteLength, 81_920)),
      );
      return array.fill(at + 1);
    });
    expect(arrays.every((array, at) => array.every((value) => value === at + 1))).toBe(true);
  },
);
