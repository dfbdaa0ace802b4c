import type { Command } from 'commander';
import { nodesOption, setOption } from '../../patch-options.ts';
import type { CheckOptions } from './flags.ts';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('check a patch without running it, and show its latency')
    .argument('<patch>', 'a preset’s name or a patch file')
    .addOption(setOption())
    .addOption(nodesOption())
    .option('-v, --verbose', 'list every node, with its parameters and the format of each output')
    .action(async (patch: string, options: CheckOptions) => {
      const { showCheck } = await import('./show-check.ts');
      await showCheck(patch, options);
    });
}
