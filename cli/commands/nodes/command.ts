import type { Command } from 'commander';
import { nodesOption, type PatchOptions } from '../../patch-options.ts';

export function addNodesCommand(program: Command): void {
  program
    .command('nodes')
    .description('list the node types, or explain one')
    .argument('[type]', 'the node type whose ports and parameters to show')
    .addOption(nodesOption())
    .action(async (type: string | undefined, options: PatchOptions) => {
      const { showNodes } = await import('./show-nodes.ts');
      await showNodes(type, options);
    });
}
