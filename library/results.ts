// How hosts find a patch's results, and which of its problems stand in their way.
import { PatchError, quote, suggest } from '../graph-runtime/errors.ts';
import type { Plan, Tap } from '../graph-runtime/plan/plan.ts';

export type ResultKind = 'notes' | 'pitches';

/** The stream that reaches the patch's `notes-out` or `pitches-out`, if it has one that can run. */
export function resultTap(plan: Plan, kind: ResultKind): Tap | undefined {
  return plan.steps.find(({ definition }) => definition.type === `${kind}-out`)?.inputs[kind];
}

export function resultTaps(plan: Plan): Tap[] {
  return [resultTap(plan, 'pitches') ?? [], resultTap(plan, 'notes') ?? []].flat();
}

/** Loose ends are harmless unless they keep a result from running. Every other problem is an error. */
export function assertRunnable(plan: Plan): void {
  const errors = plan.problems.filter((problem) => !problem.unwired);
  if (errors.length > 0) throw new PatchError(errors);
  if (plan.blocked.some(({ type }) => type === 'notes-out' || type === 'pitches-out'))
    throw new PatchError(plan.problems);
}

export function requireResult(plan: Plan, kind: ResultKind): Tap {
  const tap = resultTap(plan, kind);
  if (tap) return tap;
  throw new PatchError(`The patch gives no ${kind}: it needs a ${kind}-out node.`);
}

export function requireTap(plan: Plan, address: string): Tap {
  const tap = plan.taps.get(address);
  if (tap) return tap;
  if (plan.blocked.some(({ id }) => address.startsWith(`${id}.`))) throw new PatchError(plan.problems);
  throw new PatchError(`The patch has no output ${quote(address)}.${suggest(address, plan.taps.keys())}`);
}
