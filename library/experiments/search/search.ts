import type { Settings } from './dimension.ts';

export interface Trial {
  readonly settings: Settings;
  readonly score: number;
}

/** Proposes settings in batches. What it proposes never depends on how many threads or machines try them. */
export interface Search {
  /** How many settings it will propose, at most. */
  readonly size: number;
  /** The next batch, given every trial so far, of which the first is the patch as it was. Empty at the end. */
  next(trials: readonly Trial[]): Settings[];
}

/** True once for each combination that the patch's check lets through. */
export type Admit = (settings: Settings) => boolean;

/** Of equal scores the earliest wins, so a parameter stays as it was unless a change gains something. */
export function bestOf(trials: readonly Trial[]): Trial {
  return trials.reduce((best, trial) => (trial.score > best.score ? trial : best));
}
