import { describe, expect, it } from 'vitest';
import { parseFormula } from '../../dsp/formula.ts';
import expression from '../../nodes/glue/expression.ts';
import { dataOf, runNode, streamOf } from '../support/harness.ts';

const valueOf = (text: string) => parseFormula(text, ['a', 'b']).evaluate(Float64Array.of(3, 4));
const first = async (formula: string, inputs, params = {}) =>
  dataOf((await runNode(expression, inputs, { formula, ...params })).out)[0];
const spectrumOf = (bins: number[]) =>
  streamOf('spectrum', [Float32Array.from(bins)], {
    sampleRate: 8000,
    hop: 80,
    fftSize: 8,
    bins: bins.length,
    frameSize: 8,
    windowMean: 1,
    gain: 1,
  });
const listOf = (type: string, items) => streamOf(type, [items], { sampleRate: 8000, hop: 80 });

describe('a formula', () => {
  it.each([
    ['1 + a * b', 13],
    ['a - b - 1', -2],
    ['24 / a / b', 2],
    ['-a ^ 2', -9],
    ['2 ^ a ** 2', 512],
    ['2 ^ -1 * b', 2],
    ['sqrt(a*a + b*b)', 5],
    ['1.5e1 % b + .5', 3.5],
    ['a < b && !(a == b) || 0', 1],
    ['if(a >= b, 1, clamp(10, a, max(b, 5)))', 5],
    ['cos(pi)', -1],
  ])('%s is %d', (text, expected) => expect(valueOf(text)).toBe(expected));

  it.each([
    ['', 1, /formula ends/],
    ['a * (b + 1', 11, /expected "\)"/],
    ['a b', 3, /expected an operator/],
    ['a + $', 5, /found "\$"/],
    ['1 + min(a)', 5, /takes 2 arguments/],
    ['sqrt a', 6, /"\(" after sqrt/],
    ['constructor(a)', 1, /no function/],
    ['a + __proto__', 5, /no value/],
    [`${'('.repeat(40)}a${')'.repeat(40)}`, 34, /nested/],
    [`${'-'.repeat(900)}a`, 34, /nested/],
    [`${'a+'.repeat(500)}a`, 1001, /longer/],
  ])('refuses case %# at its column', (text, column, message) => {
    expect(() => valueOf(text)).toThrow(expect.objectContaining({ column, message: expect.stringMatching(message) }));
  });
});

describe('expression', () => {
  it('reads a spectrum at each candidate’s frequency', async () => {
    const inputs = { a: listOf('candidates', [{ hz: 2000, salience: 5 }]), b: spectrumOf([0, 1, 16, 0]) };
    expect(await first('a * sqrt(b) / (1 + hz / 2000)', inputs)).toEqual([{ hz: 2000, salience: 10 }]);
  });

  it('reads the strongest item of the same semitone from a list', async () => {
    const a = listOf(
      'peaks',
      [440, 500].map((hz) => ({ hz, amplitude: 1 })),
    );
    const b = listOf('candidates', [
      { hz: 438, salience: 2 },
      { hz: 443, salience: 7 },
    ]);
    expect((await first('a + b', { a, b })).map(({ amplitude }) => amplitude)).toEqual([8, 1]);
  });

  it('knows the places of bins, lags and semitones, and gives 0 for what is not finite', async () => {
    expect([...(await first('x * hz / a', { a: spectrumOf([0, 1, 4]) }, { x: 2 }))]).toEqual([0, 2000, 1000]);
    const lags = streamOf('lag', [[new Float32Array(2), new Float32Array(2)]], { lags: 2, bands: [{}, {}] });
    expect((await first('lag + 10 * channel', { a: lags })).map((channel) => [...channel])).toEqual([
      [0, 1],
      [10, 11],
    ]);
    const rated = streamOf('semitones', [{ salience: new Float32Array(128), hz: new Float32Array(128) }]);
    expect((await first('note + hz', { a: rated })).salience[69]).toBe(509);
  });

  it('reads a table’s columns by name, and takes values', async () => {
    const a = streamOf('vector', [Float32Array.of(4, 1, 8, 6)], {
      columns: ['loudness', 'partial 1'],
      rows: 2,
      firstMidi: null,
    });
    expect([...(await first('if(column, 1 - partial_1 / loudness, row)', { a }))]).toEqual([0, 0.75, 1, 0.25]);
    expect(await first('a ^ b', { a: streamOf('value', [2]), b: streamOf('value', [5]) })).toBe(32);
  });

  it('says before the run what is wrong', async () => {
    const a = streamOf('value', [2]);
    await expect(first('a * hz', { a })).rejects.toThrow(/"formula" has a fault at column 5: "hz" has no value here/);
    await expect(first('sqr(a)', { a })).rejects.toThrow(/Did you mean "sqrt"/);
    await expect(first('a * b', { a })).rejects.toThrow(/"b" is not wired/);
  });
});
