// What a stream cache gives up when it is full.
import type { Plan } from '../../graph-runtime/plan/plan.ts';

/** A stream's claim on the memory. That of one being recorded is what it will have at the end. */
export interface Claim {
  readonly key: string;
  readonly bytes: number;
  readonly stored: boolean;
}

/** Gets the claims, the least recently used first. Gives those that may go, in the order in which they do. */
export type Eviction = (claims: readonly Claim[]) => Claim[];

/**
 * First come, first kept. A search visits its recordings in a circle, so making room for the newest would throw each
 * away just before its next use.
 */
export const keepTheFirst: Eviction = (claims) =>
  claims.filter(({ stored }) => !stored).sort((a, b) => b.bytes - a.bytes);

/** For each stream, by its key: the fewest nodes that follow any node that reads it, along their longest path. */
function depthsOf({ steps }: Plan): Map<string, number> {
  const [following, depths] = [new Map<string, number>(), new Map<string, number>()];
  for (const step of steps.toReversed()) {
    const after = following.get(step.id) ?? 0;
    for (const { key } of Object.values(step.outputs)) if (!depths.has(key)) depths.set(key, steps.length);
    for (const tap of Object.values(step.inputs)) {
      following.set(tap.step, Math.max(after + 1, following.get(tap.step) ?? 0));
      depths.set(tap.key, Math.min(after, depths.get(tap.key) ?? after));
    }
  }
  return depths;
}

/** For editing. Streams of earlier patches go first, and then the large and early ones: what lies late saves the most work. */
export function keepTheLate(plan: Plan): Eviction {
  const depths = depthsOf(plan);
  const burden = ({ key, bytes }: Claim): number => bytes * (1 + (depths.get(key) ?? 0));
  return (claims) => [
    ...claims.filter(({ key }) => !depths.has(key)),
    ...claims.filter(({ key }) => depths.has(key)).sort((a, b) => burden(b) - burden(a)),
  ];
}
