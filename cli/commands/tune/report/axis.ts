// Score against one parameter, for the terminal and the page alike.
import type { ParamValue } from '../../../../graph-runtime/declare/param.ts';
import { type Dimension, isList, positionOf, type Range } from '../../../../library/experiments/search/dimension.ts';
import type { Trial } from '../../../../library/experiments/search/search.ts';

export interface Axis {
  /** From 0 to 1. */
  place(value: ParamValue): number;
  readonly ticks: readonly ParamValue[];
  /** The first and the last value that was tried. */
  readonly ends: readonly [ParamValue, ParamValue];
}

/** Round numbers from `low` to `high`, about `count` of them. */
export function evenTicks(low: number, high: number, count: number, leastStep = 0): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = Math.max(
    leastStep,
    power * ([1, 2, 5].find((factor) => (high - low) / (power * factor) <= count + 1) ?? 10),
  );
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, at) => Number(((first + at) * step).toPrecision(12)));
}

function ticksOf({ low, high, logarithmic, integer }: Range): number[] {
  if (!logarithmic || high / low < 10) return evenTicks(low, high, 4, integer ? 1 : 0);
  const powers = evenTicks(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)), 6, 1);
  const factors = high / low > 2000 ? [1] : high / low > 100 ? [1, 3] : [1, 2, 5];
  return powers
    .flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)))
    .filter((tick) => tick >= low && tick <= high);
}

/** It spans the values that were tried, which may be a small part of the range. */
export function axisOf(dimension: Dimension, trials: readonly Trial[]): Axis {
  const tried = [...new Set(trials.map(({ settings }) => settings[dimension.name]))];
  if (typeof tried[0] === 'number') tried.sort((a, b) => Number(a) - Number(b));
  const ends = [tried[0], tried[tried.length - 1]] as const;
  if (isList(dimension) || tried.length === 1) {
    return { place: (value) => (tried.indexOf(value) + 0.5) / tried.length, ticks: tried, ends };
  }
  const [low, high] = ends as readonly [number, number];
  const numbers = tried as number[];
  const isCrowded = low >= 0 && numbers[Math.floor(numbers.length / 2)] < high / 10;
  const logarithmic = isCrowded || (dimension.logarithmic && low > 0);
  // A logarithmic axis has no place for 0, so it stands a little left of the smallest other value.
  const range = { ...dimension, low: logarithmic && low === 0 ? numbers[1] / 2 : low, high, logarithmic };
  const place: Axis['place'] = (value) => positionOf(range, Math.max(range.low, value as number));
  return {
    place,
    ticks: range.low === low ? ticksOf(range) : [0, ...ticksOf(range).filter((tick) => place(tick) > 0.12)],
    ends,
  };
}

/** The best trial in each of `count` equal stretches of the axis. */
export function bestByStretch(
  name: string,
  axis: Axis,
  trials: readonly Trial[],
  count: number,
): (Trial | undefined)[] {
  const best = Array.from<Trial | undefined>({ length: count });
  for (const trial of trials) {
    const at = Math.min(count - 1, Math.floor(axis.place(trial.settings[name]) * count));
    if (trial.score > (best[at]?.score ?? -1)) best[at] = trial;
  }
  return best;
}

/** The scores that a plot spans. The worst trials are left below it, since they would flatten the differences that matter. */
export function scoreSpan(trials: readonly Trial[]): readonly [low: number, high: number] {
  const scores = trials.map(({ score }) => score).sort((a, b) => a - b);
  const high = scores[scores.length - 1];
  const usual = Math.min(trials[0].score, scores[Math.floor(scores.length / 4)]);
  return [Math.min(high - 0.002, Math.max(scores[0], usual - (high - usual) / 2)), high];
}
