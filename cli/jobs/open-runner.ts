import { availableParallelism } from 'node:os';
import { UsageError } from '../../library/usage-error.ts';
import type { Workplace } from './host.ts';
import type { Runner } from './job.ts';
import { LocalRunner } from './local-runner.ts';
import { type RunnerFlags, USUAL_MEMORY_MB } from './options.ts';

export function workplaceOf({ nodes, memory = USUAL_MEMORY_MB }: RunnerFlags): Workplace {
  return { nodes, cacheBytes: memory * 2 ** 20 };
}

/** `files` has those that each recording's jobs read. `say` prints a message beside the progress bar. */
export async function openRunner(
  flags: RunnerFlags,
  files: readonly (readonly string[])[],
  say: (message: string) => void,
): Promise<Runner> {
  if (flags.queue !== undefined) {
    const { openQueueRunner } = await import('../queue/queue-runner.ts');
    return openQueueRunner(flags.queue, flags.data ?? '.', files.flat(), say);
  }
  if (flags.data !== undefined) throw new UsageError('--data belongs with --queue.');
  return new LocalRunner(Math.max(1, Math.min(flags.jobs ?? availableParallelism(), files.length)), workplaceOf(flags));
}
