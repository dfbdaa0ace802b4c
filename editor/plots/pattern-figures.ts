// The views of Pertusa's harmonic patterns and their combinations.
import type { Combinations, Patterns } from '../../dsp/pattern-table.ts';
import { hzToMidi, noteName } from '../../music/pitch-scale.ts';
import { COLOURS, colourOfType } from '../theme.ts';
import type { Figure, Line, Mark } from './figure.ts';
import { counted, shortNumber } from './numbers.ts';

/** The share of the axis between two candidates that a pattern takes. */
const PATTERN_WIDTH = 0.8;
const MOST_RANKED = 8;

const nameOf = (hz: number): string => noteName(hzToMidi(hz));

/**
 * Each candidate's first row, which is its pattern where it shares no partial. With `before`, that is drawn as stems and
 * `patterns` as a line over them, as in the paper's Fig. 1.
 */
export function patternFigure(patterns: Patterns, columns: readonly string[], before?: Patterns): Figure {
  const width = columns.length;
  const firstRows = ({ hz }: Patterns): number[] => [...hz.keys()].filter((row) => hz[row] !== hz[row - 1]);
  const points = (table: Patterns): Mark[][] =>
    firstRows(table).map((row, at) =>
      columns.map((_, column) => ({
        x: at + (width > 1 ? PATTERN_WIDTH * (column / (width - 1) - 0.5) : 0),
        y: table.values[row * width + column],
        colour: colourOfType('patterns'),
      })),
    );
  const own = points(patterns);
  const marks = (before ? points(before) : own).flat();
  // A point with no height between two candidates breaks the line there.
  const broken = own.flatMap((row, at) => [...row, { x: at + 0.5, y: null }]);
  const lines: Line[] = [
    { ys: broken.map(() => null), colour: colourOfType('patterns'), label: 'before' },
    { ys: broken.map(({ y }) => y), colour: COLOURS.accent, label: 'after' },
  ];
  const heights = [...marks, ...own.flat()].map(({ y }) => y);
  const shared = patterns.hz.length > own.length ? `, ${counted(patterns.hz.length, 'pattern')}` : '';
  return {
    x: {
      kind: 'names',
      label: '',
      range: [-0.55, Math.max(1, own.length) - 0.45],
      names: firstRows(patterns).map((row) => nameOf(patterns.hz[row])),
    },
    y: {
      kind: 'linear',
      label: width > 1 ? 'amplitude' : columns[0],
      range: [Math.min(0, ...heights), 1.1 * Math.max(0, ...heights) || 1],
    },
    ...(before && own.length > 0 && { xs: broken.map(({ x }) => x), lines }),
    marks,
    markStyle: width > 1 ? 'stem' : 'bar',
    caption: counted(own.length, 'candidate') + shared,
  };
}

/** The best combinations, each with its salience. */
export function rankingOf({ hz, sets, salience }: Combinations): (readonly [notes: string, rating: string])[] {
  const count = [counted(hz.length, 'candidate'), counted(sets.length, 'combination')] as const;
  if (!salience) return [count];
  const best = [...sets.keys()].filter((at) => salience[at] > 0).sort((a, b) => salience[b] - salience[a]);
  const notesOf = (set: number): string[] => [...hz].filter((_, at) => (set >> at) & 1).map(nameOf);
  return [
    ...best
      .slice(0, MOST_RANKED)
      .map((at, rank) => [`${rank + 1}. ${notesOf(sets[at]).join(' ')}`, shortNumber(salience[at])] as const),
    count,
  ];
}
