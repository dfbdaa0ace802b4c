import { expect, test } from 'vitest';
import { bootstrap } from '../../library/experiments/bootstrap.ts';
import { tablesAsCsv, tablesAsLatex } from '../../library/experiments/tables/write.ts';
import { score } from '../../library/index.ts';

const tracksOf = (differences: number[], set = 'a') => differences.map((difference) => ({ set, difference }));

test('the interval of a share is that of the binomial distribution', () => {
  // Of 100 fair coins, 40 and 60 heads are the quantiles at 2.5 and 97.5 %.
  const { interval, ...counts } = bootstrap(tracksOf(Array.from({ length: 100 }, (_, at) => at % 2)));
  expect(interval).toEqual([0.4, 0.6]);
  expect(counts).toEqual({ difference: 0.5, won: 50, lost: 0, tied: 50 });
});

test('sets count alike, a set of one track still varies, and the seed fixes the draw', () => {
  const tracks = [...tracksOf([0.11, 0.13, 0.02, 0.14]), ...tracksOf([-0.3], 'b')];
  const { difference, interval } = bootstrap(tracks);
  expect(difference).toBeCloseTo(-0.1);
  expect(interval[1]).toBeGreaterThan(0);
  expect(bootstrap(tracks, 7)).toEqual(bootstrap(tracks, 7));
  expect(bootstrap(tracksOf([0.2])).interval).toBeUndefined();
});

test('each tolerance moves its own measure', () => {
  const truth = { notes: [{ onset: 1, offset: 2, hz: 440 }] };
  const off = { notes: [{ onset: 1.08, offset: 2.3, hz: 440 * 2 ** (70 / 1200) }] };
  const wide = { pitchCents: 80, onsetSeconds: 0.1 };
  const noteFs = (tolerances) =>
    ['F-measure_no_offset', 'F-measure'].map((name) => score(truth, off, tolerances).notes[name]);
  expect([{ pitchCents: 80 }, { onsetSeconds: 0.1 }, wide].map(noteFs)).toEqual([
    [0, 0],
    [0, 0],
    [1, 0],
  ]);
  expect(
    [
      { ...wide, offsetRatio: 0.31 },
      { ...wide, offsetSeconds: 0.31 },
    ].map(noteFs),
  ).toEqual([
    [1, 1],
    [1, 1],
  ]);
  expect([undefined, wide].map((tolerances) => score(truth, off, tolerances).frames.Recall)).toEqual([0, 0.92]);
});

test('names stay text in CSV and LaTeX', () => {
  const rows = [{ label: '=1+1,\\input{x}_&', cells: [[-0.0125, undefined]] }];
  const table = { title: 'Track', groups: ['[50%]'], columns: ['gain', 'F'], rows };
  expect(tablesAsCsv([table])).toBe(`table,set,row,group,column,value\nTrack,,"'=1+1,\\input{x}_&",[50%],gain,-1.25\n`);
  expect(tablesAsLatex([table])).toContain('\\multicolumn{2}{c}{{[}50\\%]}');
  expect(tablesAsLatex([table])).toContain('=1+1,\\textbackslash{}input\\{x\\}\\_\\& & $-$1.3 & -- \\\\');
});
