// Where an axis has its labels, on screen and in a saved figure.
import { noteName } from '../../music/pitch-scale.ts';
import type { Axis } from './figure.ts';
import { shortHz, shortNumber } from './numbers.ts';

const HZ_TICKS = [50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000];
const LINEAR_TICKS = 8;

export function labelAt({ kind, names }: Axis, value: number): string {
  if (kind === 'note') return noteName(value);
  if (kind === 'names') return names?.[Math.round(value)] ?? '';
  return kind === 'hz'
    ? shortHz(value)
    : String(Math.abs(value) < 1e-3 ? shortNumber(value) : Number(value.toPrecision(6)));
}

export function ticksOf(axis: Axis, from: number, to: number, width: number): number[] {
  const every = (step: number): number[] =>
    Array.from({ length: Math.floor((to - from) / step) + 2 }, (_, at) => (Math.floor(from / step) + at) * step);
  let ticks: number[];
  if (axis.kind === 'hz') {
    ticks = to / from > 8 ? HZ_TICKS : every(Number(((to - from) / 4).toPrecision(1)));
  } else if (axis.kind === 'note') {
    ticks = every([1, 2, 3, 6].find((step) => (step * width) / (to - from) > 30) ?? 12);
  } else if (axis.kind === 'linear') {
    const least = (to - from) / LINEAR_TICKS;
    const power = 10 ** Math.floor(Math.log10(least));
    ticks = every(power * ([1, 2, 5].find((step) => step * power >= least) ?? 10));
  } else {
    const longest = Math.max(...(axis.names ?? []).map(({ length }) => length));
    ticks = every(Math.ceil(((to - from) * (6.5 * longest + 4)) / width));
  }
  return ticks.filter((tick) => tick >= from && tick <= to);
}
