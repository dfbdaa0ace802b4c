import { availableParallelism } from 'node:os';
import { UsageError } from '../messages.ts';
import type { Job, Runner, Workplace } from './job.ts';
import { LocalRunner } from './local-runner.ts';
import { type RunnerFlags, USUAL_MEMORY_MB } from './options.ts';

export function workplaceOf({ nodes, memory = USUAL_MEMORY_MB }: RunnerFlags): Workplace {
  return { nodes, cacheBytes: memory * 2 ** 20 };
}

/** A runner for these jobs, or for later ones that read the same files. `say` prints a message beside the progress bar. */
export async function openRunner(
  flags: RunnerFlags,
  jobs: readonly Job[],
  say: (message: string) => void,
): Promise<Runner> {
  if (flags.queue !== undefined) {
    const { openQueueRunner } = await import('../queue/queue-runner.ts');
    return openQueueRunner(flags.queue, flags.data ?? '.', jobs, say);
  }
  if (flags.data !== undefined) throw new UsageError('--data belongs with --queue.');
  return new LocalRunner(Math.max(1, Math.min(flags.jobs ?? availableParallelism(), jobs.length)), workplaceOf(flags));
}
