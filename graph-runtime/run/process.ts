import type { Frame } from '../declare/node.ts';
import type { Outlet } from './channel.ts';
import { outputOf } from './node-failure.ts';
import type { Profiler } from './profiler.ts';
import type { Borrower } from './recycling.ts';

export type Values = Readonly<Record<string, unknown>>;

/** Outputs that are there to be looked at, such as the streams in a loop. A body leaves them out while nobody wants them. */
export interface Traces {
  readonly ports: readonly string[];
  /** The runtime sets this before each frame. */
  areWanted: boolean;
}

/** Tells the runtime which outputs of a `perFrame` body are traces. */
export function withTraces<Body extends object>(traces: Traces, body: Body): Body {
  return Object.assign(body, { traces });
}

/** What a `perFrame` body gives. */
export interface Process extends Borrower {
  (inputs: Values, frame: Frame): Values;
  /** A loop has the nodes in it timed, and its own work counts as the runtime's. */
  readonly profileParts?: (profiler: Profiler) => void;
  readonly traces?: Traces;
}

export function profiled(process: Process, id: string, profiler: Profiler | undefined): Process {
  if (!profiler) return process;
  process.profileParts?.(profiler);
  return process.profileParts ? process : profiler.asNode(id, process);
}

export function sendResults(outlets: readonly Outlet[], results: Values, index: number): void {
  for (let at = 0; at < outlets.length; at++) outlets[at].send(outputOf(results, outlets[at].port), index);
}

/** For a body with many outputs, of which most go nowhere. */
export function sendHeard(outlets: readonly Outlet[], results: Values, index: number): void {
  for (const outlet of outlets) if (outlet.channel.isHeard) outlet.send(outputOf(results, outlet.port), index);
}
