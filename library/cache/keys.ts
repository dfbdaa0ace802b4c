import { type Plan, stepsBehind, type Tap } from '../../graph-runtime/plan/plan.ts';

export function keysOf({ steps }: Plan): Set<string> {
  return new Set(steps.flatMap(({ outputs }) => Object.values(outputs).map(({ key }) => key)));
}

/** Of the streams that `has` offers, those from which the wanted ones would be computed. */
export function streamsRead(plan: Plan, wanted: readonly Tap[], has: (key: string) => boolean): string[] {
  const steps = stepsBehind(plan.steps, wanted, ({ key }) => has(key));
  return [...wanted, ...steps.flatMap(({ inputs }) => Object.values(inputs))].map(({ key }) => key).filter(has);
}
