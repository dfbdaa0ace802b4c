// What a thread loads. It is only ever imported dynamically, so the build gives it a file of its own.
import { parentPort } from 'node:worker_threads';
import type { Workplace } from './host.ts';
import type { Job } from './job.ts';
import { perform, record, type Transcript } from './perform.ts';

const PROGRESS_MS = 100;

export const THREAD_ENTRY = import.meta.url;

/** Loads the node types, which is most of a thread's start. */
export async function prepare({ nodes }: Workplace): Promise<void> {
  await (await import('../load-setup.ts')).loadUserNodes(nodes);
}

export function work({ job, workplace }: { job: Job; workplace: Workplace }): Promise<Transcript> {
  let next = performance.now() + PROGRESS_MS;
  function onProgress(share: number | undefined): void {
    if (performance.now() < next) return;
    next = performance.now() + PROGRESS_MS;
    parentPort?.postMessage({ share });
  }
  return record((host) => perform(job, workplace, { ...host, onProgress }));
}
