// What a diagnosis says, and the cheap watch that tells whether one is called for.
import { type Plan, stepsBehind, type Tap } from '../../graph-runtime/plan/plan.ts';
import type { Watcher } from '../../graph-runtime/run/execute.ts';

/** The first node that drops nearly all that it gets. */
export interface Loss {
  /** Its id, behind those of the subpatches that hold it: `outer/inner`. */
  readonly node: string;
  /** A whole sentence that names the node and says why. */
  readonly message: string;
  /** `calibrate` mends a threshold that does not suit its input's scale. */
  readonly remedy: 'calibrate' | 'reset' | 'inspect';
  /** For `reset`: the defaults of the parameters that differ from theirs, by the names that `--set` takes. */
  readonly defaults?: Readonly<Record<string, number | string | boolean>>;
  /** The output that feeds the node, to probe. */
  readonly input: string;
}

/** A stream with something in fewer frames than this share is nearly empty. */
export const NEARLY_NOTHING = 0.05;

const WATCHED_TYPES = ['peaks', 'lag-peaks', 'candidates', 'pitches'];

/** Counts the frames that are not empty, on lists only: their length is at hand, and they are never recycled. */
export function watchForLoss(plan: Plan, wanted: readonly Tap[]): { watchers: Watcher[]; isSuspect(): boolean } {
  const read = stepsBehind(plan.steps, wanted).flatMap(({ inputs }) => Object.values(inputs));
  const counts = [...new Set([...read, ...wanted])]
    .filter(({ format, loopDepth }) => loopDepth === 0 && [...WATCHED_TYPES, 'notes'].includes(format.type))
    .map((tap) => ({ tap, frames: 0, filled: 0 }));
  return {
    watchers: counts.map((count) => ({
      tap: count.tap,
      next({ data }): void {
        count.frames++;
        if ((data as unknown[]).length !== 0) count.filled++;
      },
    })),
    isSuspect: () => counts.some(({ frames, filled }) => filled <= NEARLY_NOTHING * frames),
  };
}
