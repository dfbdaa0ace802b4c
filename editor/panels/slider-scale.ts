import type { NumberParam } from '../../graph-runtime/declare/param.ts';
import { clamp } from '../plots/numbers.ts';

export interface SliderScale {
  /** It moves in ratios, and not in steps. */
  readonly inRatios: boolean;
  /** From 0 to 1. */
  positionOf(value: number): number;
  valueAt(position: number): number;
  /** The next value up or down, for the arrow keys. */
  step(value: number, direction: number): number;
}

/** How far below the top a scale that starts at 0 turns from ratios to steps. */
const DECADES = 8;
/** A threshold that follows its input's scale may have to be this small, however wide its range. */
const LEAST_SALIENCE = 1e-8;
const SWEEP_STEPS = 10;

/** A threshold of 0.00003 in a range of 0 to 1000 needs ratios, even where the declaration does not ask for them. */
export function sliderScale(spec: NumberParam, current: number): SliderScale {
  const { min, max, integer } = spec;
  const isTiny = (value: number): boolean => value > 0 && value < max / 200;
  const inRatios =
    min >= 0 &&
    (spec.logarithmic ||
      spec.scalesWith !== undefined ||
      isTiny(current) ||
      isTiny(spec.default) ||
      (max >= 1000 && spec.default === 0));
  const knee = min > 0 ? 0 : integer ? 1 : spec.scalesWith ? LEAST_SALIENCE : max / 10 ** DECADES;
  const warp = (value: number): number => (inRatios ? Math.log(value + knee) : value);
  const unwarp = (value: number): number => (inRatios ? Math.exp(value) - knee : value);
  const grain = 10 ** Math.floor(Math.log10((max - min) / 100));
  const tidy = (value: number): number => {
    const rounded = inRatios
      ? Number(value.toPrecision(3))
      : Number((Math.round(value / grain) * grain).toPrecision(12));
    return clamp(integer ? Math.round(value) : rounded, min, max);
  };
  const positionOf = (value: number): number =>
    (warp(clamp(value, min, max)) - warp(min)) / (warp(max) - warp(min)) || 0;
  const valueAt = (position: number): number =>
    position <= 0 ? min : position >= 1 ? max : tidy(unwarp(warp(min) + position * (warp(max) - warp(min))));
  return {
    inRatios,
    positionOf,
    valueAt,
    step(value, direction) {
      const least = integer ? 1 : inRatios ? knee : grain;
      return tidy(value + direction * Math.max(least, inRatios ? value * 0.05 : 0));
    },
  };
}

/** The whole range where that is narrow, and otherwise some ratios to either side of the value. */
export function sweepRange(spec: NumberParam, value: number): [from: number, to: number] {
  const scale = sliderScale(spec, value);
  if (!scale.inRatios || value <= 0) return [spec.min, spec.max];
  const reach = spec.scalesWith === undefined ? 4 : 30;
  const [from, to] = [value / reach, value * reach].map((end) => scale.valueAt(scale.positionOf(end)));
  return [from, to];
}

/** Evenly along the slider, in rising order. The present value takes the place of a point that is next to it. */
export function sweepValues(spec: NumberParam, value: number, [from, to]: readonly [number, number]): number[] {
  const scale = sliderScale(spec, value);
  const [start, step] = [scale.positionOf(from), (scale.positionOf(to) - scale.positionOf(from)) / SWEEP_STEPS];
  const between = Array.from({ length: SWEEP_STEPS - 1 }, (_, at) => scale.valueAt(start + (at + 1) * step)).filter(
    (other) => Math.abs(scale.positionOf(other) - scale.positionOf(value)) > step / 2,
  );
  return [...new Set([from, to, value, ...between])].filter((each) => each >= from && each <= to).sort((a, b) => a - b);
}
