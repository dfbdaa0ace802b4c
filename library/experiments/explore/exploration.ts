// What a search of the wiring is told, and what it finds. `pitchpatch explore --json` prints an `Exploration`.
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { counted, percent } from '../../wording.ts';
import type { CalibrationOptions } from '../calibration.ts';
import { type ScoreName, SCORES } from '../objectives.ts';
import type { Comparison } from '../tuning.ts';

export const EXPLORATION_DEFAULTS = { rounds: 4, seed: 1, holdBack: 0.25 } as const;

export interface ExplorationOptions extends CalibrationOptions {
  /** Each round keeps one change at most. */
  readonly rounds?: number;
  readonly seed?: number;
  /** The share of the recordings that the search does not see. */
  readonly holdBack?: number;
  /** Learned nodes, and the presets that have them, are candidates too. */
  readonly learned?: boolean;
}

/** Scores are fractions, on the excerpts that the search judges by. */
export interface Hybrid {
  readonly patch: Patch;
  /** What was done to the starting patch, in order. Empty for that patch itself. */
  readonly changes: readonly string[];
  readonly score: number;
  /** As a multiple of real time, on one thread. Absent if the search was stopped. */
  readonly speed?: number;
}

export interface Contribution {
  readonly stage: string;
  /** How far the score falls when the stage is bypassed and the rest calibrated. Absent if it cannot be bypassed. */
  readonly worth?: number;
}

export interface Exploration {
  readonly score: ScoreName;
  readonly start: Hybrid;
  readonly best: Hybrid;
  /** How the best patch differs from the starting one, node by node and value by value. */
  readonly edits: readonly string[];
  /** The finalists of every round, from the highest score down. */
  readonly hybrids: readonly Hybrid[];
  readonly contributions: readonly Contribution[];
  /** The starting patch against the best, on whole recordings. Both are absent if the search was stopped. */
  readonly searched?: Comparison;
  readonly heldBack?: Comparison;
  /** How many wirings were tried, and how many of those failed while they ran. */
  readonly trials: number;
  readonly failed: number;
  readonly stopped: boolean;
}

/** The best patch, with its own story in place of the starting patch's description, which no longer holds. */
export function describedBest({ score, start, best, heldBack }: Exploration): Patch {
  if (best.changes.length === 0) return best.patch;
  const origin = start.patch.title ?? 'a patch';
  const gain = heldBack
    ? ` On ${counted(heldBack.tracks.length, 'held-back recording')}, ${SCORES[score].label} went from ${percent(heldBack.before)} to ${percent(heldBack.after)} %.`
    : '';
  return {
    ...best.patch,
    title: `Hybrid of ${origin}`,
    description: `Found by explore. ${best.changes.join('. ')}.${gain}`,
  };
}
