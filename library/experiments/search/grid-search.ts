import type { ParamValue } from '../../../graph-runtime/declare/param.ts';
import { UsageError } from '../../usage-error.ts';
import { type Dimension, isList, type Settings, valueAt } from './dimension.ts';
import type { Admit, Search } from './search.ts';

const BATCH = 32;
const LARGEST_GRID = 100_000;

function valuesOf(dimension: Dimension, points: number): readonly ParamValue[] {
  if (isList(dimension)) return dimension.values;
  return [...new Set(Array.from({ length: points }, (_, at) => valueAt(dimension, at / (points - 1))))];
}

const pointsIn = (axes: readonly (readonly ParamValue[])[]): number =>
  axes.reduce((size, { length }) => size * length, 1);

/** Every combination. Ranges get as many even steps as fit in `budget`, and at least their ends. The first dimension changes slowest. */
export function gridSearch(dimensions: readonly Dimension[], budget: number, admit: Admit): Search {
  const axesWith = (points: number): (readonly ParamValue[])[] => dimensions.map((each) => valuesOf(each, points));
  let [points, tooMany] = [2, budget + 1];
  while (tooMany - points > 1) {
    const middle = Math.floor((points + tooMany) / 2);
    if (pointsIn(axesWith(middle)) <= budget) points = middle;
    else tooMany = middle;
  }
  const axes = axesWith(points);
  if (pointsIn(axes) > LARGEST_GRID) {
    throw new UsageError(
      `The grid would have ${pointsIn(axes)} points. Vary fewer parameters, or use the random search.`,
    );
  }
  const grid = axes
    .reduce<Settings[]>(
      (rows, values, at) => rows.flatMap((row) => values.map((value) => ({ ...row, [dimensions[at].name]: value }))),
      [{}],
    )
    .filter(admit);
  return { size: grid.length, next: () => grid.splice(0, BATCH) };
}
