import { describe, expect, test } from 'vitest';
import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { findSetting } from '../../graph-runtime/plan/settings.ts';
import { dataOf, graphOf, patchOf, record } from '../support/harness.ts';
import { toyNodes, toyPlan } from './toy-nodes.ts';

const source = ['n', 'count'];
const messages = (patch) => toyPlan(patch).problems.map(({ message }) => message);

test.each([
  ['an unknown type', [['s', 'scael']], 'Node "s" has the unknown type "scael". Did you mean "scale"?'],
  [
    'an unknown parameter',
    [['s', 'clamp', { in: 'n.out' }, { hihg: 1 }]],
    'there is no parameter "hihg". Did you mean "high"?',
  ],
  [
    'a value out of range',
    [['s', 'scale', { in: 'n.out' }, { by: 2000 }]],
    'Node "s" (scale): parameter "by" must be a whole number from 0 to 1000, but is 2000.',
  ],
  ['a value of the wrong kind', [['s', 'scale', { in: 'n.out' }, { by: '2' }]], 'but is "2"'],
  [
    'a minimum above its maximum',
    [['s', 'clamp', { in: 'n.out' }, { low: 5 }]],
    '"low" (5) must not be above "high" (3)',
  ],
  [
    'an unknown port',
    [['s', 'scale', { in: 'n.ot' }]],
    'Wire n.ot → s.in: "n" (count) has no output "ot". Did you mean "out"?',
  ],
  ['a wire from nowhere', [['s', 'scale', { in: 'toString.out' }]], 'there is no node "toString"'],
  [
    'a wrong port type',
    [
      ['t', 'top-bit', { in: 'n.out' }],
      ['s', 'scale', { in: 't.bit' }],
    ],
    '"s.in" takes number, but "t.bit" gives list',
  ],
  ['a missing wire', [['s', 'scale']], 'Node "s" (scale): input "in" needs a wire of type number.'],
  [
    'a cycle',
    [
      ['a', 'add', { a: 'n.out', b: 'c.out' }],
      ['b', 'scale', { in: 'a.out' }],
      ['c', 'scale', { in: 'b.out' }],
    ],
    'cycle: a → b → c → a',
  ],
  ['a wire to itself', [['a', 'scale', { in: 'a.out' }]], 'cycle: a → a'],
  [
    'hops that differ',
    [
      ['m', 'count', {}, { hop: 2 }],
      ['s', 'add', { a: 'n.out', b: 'm.out' }],
    ],
    'Put a retime node',
  ],
  ['an inlet at the top level', [['x', 'inlet']], 'belongs directly inside a subpatch or a loop'],
  ['a missing body', [['x', 'subpatch:nothing']], 'the patch has no subpatch "nothing"'],
])('%s gets one message, and none for the nodes behind it', (_, rows, message) => {
  const after = rows.some(([id]) => id === 's') ? [['after', 'scale', { in: 's.out' }]] : [];
  expect(messages(patchOf([source, ...rows, ...after]))).toEqual([expect.stringContaining(message)]);
});

test('two wires into one input are refused', () => {
  const patch = patchOf([source, ['s', 'scale', { in: 'n.out' }]]);
  expect(messages({ ...patch, wires: [...patch.wires, ...patch.wires] })).toEqual([
    expect.stringContaining('already has a wire'),
  ]);
});

test('the complete part of a half-wired patch runs', async () => {
  const plan = toyPlan(
    patchOf([source, ['loose', 'scale'], ['odd', 'mystery', { in: 'n.out' }], ['whole', 'scale', { in: 'n.out' }]]),
  );
  expect(plan.problems.map(({ node }) => node)).toEqual(['loose', 'odd']);
  expect(dataOf((await record(plan, ['whole.out']))['whole.out'])).toEqual([0, 2, 4, 6, 8]);
});

test('a node that works across frames cannot stand in a loop', () => {
  const body = graphOf([
    ['x', 'carry', { next: 'p.out' }],
    ['p', 'peek', { in: 'x.current' }],
  ]);
  expect(messages(patchOf([source, ['l', 'loop:body', { x: 'n.out' }]], { subpatches: { body } }))).toEqual([
    'Node "l/p" (peek): it works across frames, so it cannot stand inside a loop.',
  ]);
});

describe('limits', () => {
  const tower = (depth, width) =>
    Object.fromEntries(
      Array.from({ length: depth }, (_, level) => [
        `level${level}`,
        graphOf(
          Array.from({ length: width }, (_, at) => [
            `x${at}`,
            level + 1 < depth ? `subpatch:level${level + 1}` : 'comment',
          ]),
        ),
      ]),
    );

  test('a subpatch may not contain itself', () => {
    const subpatches = { a: graphOf([['x', 'subpatch:b']]), b: graphOf([['x', 'loop:a']]) };
    expect(messages(patchOf([['x', 'subpatch:a']], { subpatches }))).toEqual([
      'Subpatch "a" contains itself: a → b → a.',
    ]);
  });

  test('a patch that expands to billions of nodes is refused', () => {
    expect(messages(patchOf([['x', 'subpatch:level0']], { subpatches: tower(12, 10) }))).toEqual([
      expect.stringContaining('more than 2000 nodes'),
    ]);
  });

  test('nesting is limited', () => {
    expect(messages(patchOf([['x', 'subpatch:level0']], { subpatches: tower(16, 1) }))).toEqual([]);
    expect(messages(patchOf([['x', 'subpatch:level0']], { subpatches: tower(17, 1) }))).toEqual([
      expect.stringContaining('more than 16 deep'),
    ]);
  });

  test('the caps of nested loops multiply', () => {
    const inner = graphOf([['x', 'carry', { next: 'x.current' }]]);
    const outer = graphOf([
      ['x', 'carry', { next: 'l.x' }],
      ['l', 'loop:inner', { x: 'x.current' }, { maxIterations: 100 }],
    ]);
    const patch = patchOf([source, ['l', 'loop:outer', { x: 'n.out' }, { maxIterations: 100 }]], {
      subpatches: { inner, outer },
    });
    expect(messages(patch)).toEqual([expect.stringContaining('10000 times a frame')]);
  });

  test('the longest allowed row of nodes runs, and a longer one is refused', async () => {
    const chain = Array.from({ length: 1999 }, (_, at) => [`s${at}`, 'add', { a: at ? `s${at - 1}.out` : 'n.out' }]);
    const plan = toyPlan(patchOf([...chain.reverse(), source]));
    expect(plan.problems).toMatchObject([{ node: 's199', message: expect.stringContaining('more than 200 nodes') }]);
    expect(dataOf((await record(plan, ['s198.out']))['s198.out'])).toEqual([0, 1, 2, 3, 4]);
  });
});

describe('settings', () => {
  const twice = graphOf(
    [
      ['x', 'inlet'],
      ['scale', 'scale', { in: 'x.out' }],
      ['y', 'outlet', { in: 'scale.out' }],
    ],
    { controls: { by: ['scale.by'] } },
  );
  const patch = patchOf([source, ['a', 'subpatch:twice', { x: 'n.out' }], ['b', 'subpatch:twice', { x: 'a.y' }]], {
    subpatches: { twice },
    controls: { gain: ['a.by', 'b.by'] },
  });
  const set = (name, value, base = patch) => findSetting(base, toyNodes, name).set(value);
  const secondOutput = async (edited) => dataOf((await record(toyPlan(edited), ['b.y']))['b.y'])[1];

  test('reach a control, an exposed parameter, and one instance’s inner node', async () => {
    expect(await secondOutput(set('gain', '3'))).toBe(9);
    expect(await secondOutput(set('a.by', '5'))).toBe(10);
    expect(await secondOutput(set('a/scale.by', '7'))).toBe(14);
  });

  test('are never overridden silently', () => {
    expect(() => set('a/scale.by', '7', set('a.by', '5'))).toThrow('"a.by" overrides it');
  });

  test.each([
    ['gian', '1', 'Did you mean "gain"?'],
    ['a/scael.by', '1', 'Did you mean "scale"?'],
    ['n.lenght', '1', 'Did you mean "length"?'],
    ['n.length', 'many', 'must be a whole number from 0 to 1000, but is "many"'],
    ['n.length', '', 'but is ""'],
    ['n/x.length', '1', '"n" is not a subpatch'],
  ])('refuse %s=%s', (name, value, message) => expect(() => set(name, value)).toThrow(message));
});

test.each([
  [{ params: undefined }, 'it needs "params"'],
  [{ outputs: { out: 'audio' } }, 'must be made with port()'],
  [{ params: { x: { default: 1 } } }, 'must be made with param.number()'],
  [{ outputs: { out: port({ name: 'x' }, '') } }, 'it needs one of perFrame'],
])('a faulty declaration is explained: %o', (change, message) => {
  expect(() =>
    defineNode({ type: 'mine', family: 'x', purpose: 'x', inputs: {}, outputs: {}, params: {}, ...change }),
  ).toThrow(message);
});
