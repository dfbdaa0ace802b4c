// What the stages of Pertusa and Iñesta 2008 have in common.
import type { Patterns } from '../../dsp/pattern-table.ts';
import type { FormatOf, PlanContext } from '../../graph-runtime/declare/index.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import type { patterns } from '../ports.ts';

export function rowSums(values: Float32Array, width: number): Float32Array {
  const sums = new Float32Array(values.length / width);
  for (let row = 0, at = 0; row < sums.length; row++) {
    let sum = 0;
    for (const end = at + width; at < end; at++) sum += values[at];
    sums[row] = sum;
  }
  return sums;
}

/** Refuses inputs that have more than one number in a row. */
export function needOneColumn(formats: Record<string, FormatOf<typeof patterns>>, reject: PlanContext['reject']): void {
  for (const [name, { columns }] of Object.entries(formats)) {
    if (columns.length !== 1) reject(name, `needs one number for each pattern, but has ${columns.length}.`);
  }
}

/** How many rows a table has shows only as it runs. */
export function needRows(name: string, { hz }: Patterns, count: number): void {
  if (hz.length === count) return;
  throw new InputError(
    `input "${name}" has ${hz.length} patterns where ${count} are needed. ` +
      'Take all inputs from before share-partials, or all from after it.',
  );
}
