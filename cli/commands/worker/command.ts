import type { Command } from 'commander';
import { dataOption, jobsOption, memoryOption, type RunnerFlags } from '../../jobs/options.ts';
import { nodesOption } from '../../patch-options.ts';

const MORE_HELP = `
A worker reads only inside its data folder, writes no file, and takes no code
from the queue. It needs the optional packages bullmq and ioredis.

Example:
  pitchpatch worker --queue redis://hub --data /mnt/corpus        on each machine
  pitchpatch eval /mnt/corpus/maps --queue redis://hub --data /mnt/corpus`;

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('do the jobs that other commands send with --queue')
    .requiredOption('--queue <url>', 'the Redis server, as redis://HOST:PORT')
    .addOption(dataOption())
    .addOption(jobsOption())
    .addOption(memoryOption())
    .addOption(nodesOption())
    .addHelpText('after', MORE_HELP)
    .action(async (flags: RunnerFlags & { readonly queue: string }) => {
      const { runWorker } = await import('./run-worker.ts');
      await runWorker(flags);
    });
}
