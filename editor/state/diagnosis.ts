// What the plan and the last run say about each node.
import type { Problem } from '../../graph-runtime/errors.ts';
import { latencyCauses, nodeSteps, type Plan, type Step } from '../../graph-runtime/plan/plan.ts';
import { resultTap } from '../../library/results.ts';
import type { Place } from '../edits/place.ts';
import { costKey } from '../worker/keys.ts';
import type { Result } from '../worker/protocol.ts';
import type { State } from './store.ts';

/** Errors come before loose ends. */
export function allProblems(
  { place, failures }: Pick<State, 'place' | 'failures'>,
  isWanted: (problem: Problem) => boolean = () => true,
): Problem[] {
  return [...failures, ...place.plan.problems]
    .filter(isWanted)
    .sort((a, b) => Number(a.unwired ?? false) - Number(b.unwired ?? false));
}

/** A subpatch or loop has the problems of the nodes inside it too. */
export function problemsOn(state: Pick<State, 'place' | 'failures'>, fullId: string): Problem[] {
  return allProblems(state, ({ node }) => node === fullId || node?.startsWith(`${fullId}/`) === true);
}

/** Each node's share of the whole patch's time, by its id in the graph on the canvas. */
export function sharesOfTime({ plan, prefix }: Place, result: Result | undefined): Map<string, number> {
  const costOf = (step: Step): number => result?.costs.get(costKey(step)) ?? 0;
  const steps = nodeSteps(plan);
  const total = steps.reduce((sum, step) => sum + costOf(step), 0);
  const shares = new Map<string, number>();
  for (const step of total > 0 ? steps.filter(({ id }) => id.startsWith(prefix)) : []) {
    const [id] = step.id.slice(prefix.length).split('/');
    shares.set(id, (shares.get(id) ?? 0) + costOf(step) / total);
  }
  return shares;
}

/** How far the patch's results lag behind live input, and the nodes whose look-ahead adds up to that. */
export function latencyOf(plan: Plan): { seconds: number; causes: Step[] } | undefined {
  const tap = resultTap(plan, 'notes') ?? resultTap(plan, 'pitches');
  return tap && { seconds: tap.latency, causes: latencyCauses(plan, tap) };
}
