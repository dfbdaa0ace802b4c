import { param } from '../../graph-runtime/declare/index.ts';

/** Kraft and Zölzer 2014: Δm = 4 + m / 25. Salience and pruning look for multiples in the same way. */
export const toleranceParams = {
  tolerance: param.number({
    description: 'How far a multiple may lie from its expected lag: the fixed part of Δm.',
    unit: 'samples',
    default: 4,
    min: 1,
    max: 50,
    tooLow: 'Multiples of short periods are missed.',
    tooHigh: 'Peaks of other notes join the series.',
  }),
  relativeTolerance: param.number({
    description: 'The part of Δm that grows with the period, as a share of it.',
    default: 0.04,
    min: 0,
    max: 0.25,
    tooLow: 'Multiples of long periods are missed.',
    tooHigh: 'Peaks of other notes join the series.',
  }),
};

export function toleranceAt(lag: number, params: { tolerance: number; relativeTolerance: number }): number {
  return params.tolerance + params.relativeTolerance * lag;
}
