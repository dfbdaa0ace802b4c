// The page and the worker each plan the patch. These keys come out the same on both sides.
import type { Plan, Step } from '../../graph-runtime/plan/plan.ts';
import { resultTap } from '../../library/results.ts';

/** Equal for two plans that give the same results on one recording. */
export function resultsKey(plan: Plan): string {
  return `${resultTap(plan, 'notes')?.key} ${resultTap(plan, 'pitches')?.key}`;
}

/** Names a step's work, whatever the node is called. */
export function costKey(step: Step): string {
  return Object.values(step.outputs).at(0)?.key ?? step.setupKey;
}
