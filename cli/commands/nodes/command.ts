import type { Command } from 'commander';
import { nodesOption, type PatchOptions } from '../../patch-options.ts';

export function addNodesCommand(program: Command): void {
  program
    .command('nodes')
    .description('list the node types, explain one, or start your own')
    .argument('[type]', 'the node type whose ports and parameters to show')
    .option('--new <name>', 'write NAME.mjs, a commented node module to start from')
    .addOption(nodesOption())
    .action(async (type: string | undefined, options: PatchOptions & { new?: string }) => {
      if (options.new !== undefined) return (await import('./new-module.ts')).writeNewModule(options.new);
      const { showNodes } = await import('./show-nodes.ts');
      await showNodes(type, options);
    });
}
