import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { sizeOf } from '../../library/cache/size-of.ts';
import { holdBack } from '../../library/experiments/hold-back.ts';
import { parseDimensions } from '../../library/experiments/search/dimension.ts';
import { gridSearch } from '../../library/experiments/search/grid-search.ts';
import { randomSearch } from '../../library/experiments/search/random-search.ts';
import { bestOf } from '../../library/experiments/search/search.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { preset } from '../../library/presets.ts';

const range = (name, low, high, more = {}) => ({
  name,
  low,
  high,
  present: low,
  integer: false,
  logarithmic: false,
  ...more,
});

function once() {
  const seen = new Set();
  return (settings) => seen.size < seen.add(JSON.stringify(settings)).size;
}

function follow(search, dimensions, scoreOf) {
  const present = Object.fromEntries(dimensions.map(({ name, present }) => [name, present]));
  const trials = [{ settings: present, score: scoreOf(present) }];
  for (let batch; (batch = search.next(trials)).length > 0;)
    trials.push(...batch.map((settings) => ({ settings, score: scoreOf(settings) })));
  return trials;
}

describe('--vary', () => {
  const parse = (...texts) => parseDimensions(texts, preset('kraft-2014'), nodeSetWith());

  test('takes declared ranges and choices, or the values given', () => {
    const { min, max } = nodeSetWith().nodes.get('frame').params.hop;
    expect(parse('frames.hop', 'window.shape', 'sacf.exponent=0.4..0.8', 'frames.size=8192, 2048')).toMatchObject([
      { low: min, high: max, integer: true, present: 1024 },
      { values: expect.arrayContaining(['hann', 'tukey']) },
      { low: 0.4, high: 0.8, integer: false },
      { values: [2048, 8192], present: 4096 },
    ]);
  });

  test.for([
    ['must rise', 'sacf.exponent=0.8..0.4'],
    ['must be a number from', 'sacf.exponent=0.4..400'],
    ['Write LOW..HIGH', 'sacf.exponent=0.4-0.8'],
    ['must be a whole number', 'frames.hop=100.5,200'],
    ['must be one of', 'window.shape=hann,round'],
    ['already has', 'frames.hop=1024'],
    ['set the same parameter', 'frames.hop', 'frames.hop=256,512'],
    ['overrides it', 'iterate.salienceThreshold', 'iterate/pick.threshold'],
  ])('refuses: %s', ([message, ...texts]) => expect(() => parse(...texts)).toThrow(message));
});

test('a grid has every listed value, and as many even steps as the budget allows', () => {
  const dimensions = [{ name: 'a', present: 'x', values: ['x', 'y'] }, range('b', 1, 1000, { logarithmic: true })];
  const tried = follow(gridSearch(dimensions, 9, once()), dimensions, () => 0).slice(1);
  expect(tried.map(({ settings }) => `${settings.a}${settings.b}`).join()).toBe('x1,x10,x100,x1000,y1,y10,y100,y1000');
  const many = Array.from({ length: 20 }, (_, at) => range(`p${at}`, 0, 1));
  expect(() => gridSearch(many, 100, once())).toThrow('1048576 points');
});

describe('the random search', () => {
  test('in 12 dimensions comes far nearer to a known optimum than blind sampling does', () => {
    const dimensions = Array.from({ length: 12 }, (_, at) => range(`p${at}`, 0, 1, { present: 0.5 }));
    const scoreOf = (settings) =>
      -dimensions.reduce((sum, { name }, at) => sum + (settings[name] - 0.1 - at / 14) ** 2, 0);
    for (const seed of [1, 2, 3]) {
      const trials = follow(randomSearch(dimensions, 200, once(), seed), dimensions, scoreOf);
      const random = seededRandom(seed);
      const blind = trials.map(() => scoreOf(Object.fromEntries(dimensions.map(({ name }) => [name, random()]))));
      expect(trials).toHaveLength(201);
      expect(bestOf(trials).score).toBeGreaterThan(Math.max(...blind, trials[0].score) / 6);
    }
  });

  test.for([0, 0.1, 50])('finds a small value in a far too wide range, from %s', (present) => {
    const dimensions = [range('p', 0, 1000, { present })];
    const trials = follow(randomSearch(dimensions, 60, once(), 1), dimensions, ({ p }) => -Math.abs(p - 0.3));
    expect(bestOf(trials).settings.p).toBeCloseTo(0.3, 1);
  });

  test('repeats with its seed, stays in its ranges, and ends when nothing is left to try', () => {
    const dimensions = [
      range('n', 2, 4, { integer: true, present: 9 }),
      { name: 'on', present: true, values: [false, true] },
    ];
    const tried = (seed) =>
      follow(randomSearch(dimensions, 50, once(), seed), dimensions, ({ n }) => n)
        .slice(1)
        .map(({ settings }) => `${settings.n}${settings.on}`);
    expect(tried(5)).toEqual(tried(5));
    expect(tried(5)).not.toEqual(tried(6));
    expect(tried(5).sort().join()).toBe('2false,2true,3false,3true,4false,4true');
  });
});

test('each set holds back its share and keeps a recording, whatever the order', () => {
  const pairsOf = (sizes) =>
    sizes.flatMap((size, set) => Array.from({ length: size }, (_, at) => ({ set, name: `${set}/${at}` })));
  expect([...holdBack(pairsOf([8, 4, 1]), 0.25)].map(({ set }) => set).sort()).toEqual([0, 0, 1]);
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
      fc.double({ min: 0.01, max: 0.99, noNaN: true }),
      (sizes, share) => {
        const pairs = pairsOf(sizes);
        const held = holdBack(pairs, share);
        const keptSets = new Set(pairs.filter((pair) => !held.has(pair)).map(({ set }) => set));
        expect(held.size > 0).toBe(pairs.length > 1);
        expect(keptSets.size).toBe(Math.min(sizes.length, pairs.length - held.size));
        expect(holdBack(pairs.toReversed(), share)).toEqual(held);
      },
    ),
  );
});

test('a view costs its whole buffer, but only once', () => {
  const samples = new Float32Array(100_000);
  const bytes = sizeOf([{ data: samples.subarray(0, 10) }, { data: samples.subarray(10, 20) }]);
  expect(bytes / samples.byteLength).toBeCloseTo(1, 1);
});
