// The views of Pertusa's harmonic patterns and their combinations.
import type { Combinations, Patterns } from '../../dsp/pattern-table.ts';
import { counted } from '../../library/wording.ts';
import { hzToMidi, noteName } from '../../music/pitch-scale.ts';
import { COLOURS, colourOfType } from '../theme.ts';
import type { Axis, Figure, Line, Mark } from './figure.ts';
import { shortNumber } from './numbers.ts';

/** The share of the axis between two candidates that a pattern takes. */
const PATTERN_WIDTH = 0.8;
const MOST_RANKED = 8;

/** What a probe of patterns offers: choice n shows the n-th candidate alone. */
export const PATTERN_CHOICES = ['All candidates', ...Array.from({ length: 14 }, (_, at) => `Candidate ${at + 1}`)];

const nameOf = (hz: number): string => noteName(hzToMidi(hz));

function heightAxis(label: string, heights: readonly number[]): Axis {
  return { kind: 'linear', label, range: [Math.min(0, ...heights), 1.1 * Math.max(0, ...heights) || 1] };
}

/** The first line is empty, and only gives the stems their legend. */
function beforeAndAfter(ys: readonly (number | null)[]): Line[] {
  return [
    { ys: ys.map(() => null), colour: colourOfType('patterns'), label: 'before' },
    { ys, colour: COLOURS.accent, label: 'after' },
  ];
}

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
  const lines = beforeAndAfter(broken.map(({ y }) => y));
  const heights = [...marks, ...own.flat()].map(({ y }) => y);
  const shared = patterns.hz.length > own.length ? `, ${counted(patterns.hz.length, 'pattern')}` : '';
  return {
    x: {
      kind: 'names',
      label: '',
      range: [-0.55, Math.max(1, own.length) - 0.45],
      names: firstRows(patterns).map((row) => nameOf(patterns.hz[row])),
    },
    y: heightAxis(width > 1 ? 'amplitude' : columns[0], heights),
    ...(before && own.length > 0 && { xs: broken.map(({ x }) => x), lines }),
    marks,
    markStyle: width > 1 ? 'stem' : 'bar',
    caption: counted(own.length, 'candidate') + shared,
  };
}

/** One candidate, counted from the lowest, with room for each harmonic. */
export function candidateFigure(
  patterns: Patterns,
  columns: readonly string[],
  place: number,
  before?: Patterns,
): Figure {
  const candidates = [...new Set(patterns.hz)];
  if (candidates.length === 0) return patternFigure(patterns, columns);
  const shown = Math.min(place, candidates.length - 1);
  const rowIn = ({ hz, values }: Patterns): number[] => {
    const start = hz.indexOf(candidates[shown]) * columns.length;
    return [...values.subarray(start, start + columns.length)];
  };
  const [own, stems] = [patterns, before ?? patterns].map(rowIn);
  return {
    x: { kind: 'names', label: '', range: [-0.5, columns.length - 0.5], names: columns },
    y: heightAxis('amplitude', [...own, ...stems]),
    ...(before && { xs: [...own.keys()], lines: beforeAndAfter(own) }),
    marks: stems.map((y, x) => ({ x, y, colour: colourOfType('patterns') })),
    markStyle: 'stem',
    caption: `${nameOf(candidates[shown])}, ${shown + 1} of ${candidates.length}`,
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
