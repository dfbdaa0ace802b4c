import type { Frame } from '../declare/node.ts';
import type { Profiler } from './profiler.ts';

export type Values = Readonly<Record<string, unknown>>;

/** What a `perFrame` body gives. */
export interface Process {
  (inputs: Values, frame: Frame): Values;
  /** A loop has the nodes in it timed, and its own work counts as the runtime's. */
  readonly profileParts?: (profiler: Profiler) => void;
}

export function profiled(process: Process, id: string, profiler: Profiler | undefined): Process {
  if (!profiler) return process;
  process.profileParts?.(profiler);
  return process.profileParts ? process : profiler.asNode(id, process);
}
