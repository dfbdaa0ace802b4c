import type { AnyNode, NodeSet } from '../../graph-runtime/declare/node-set.ts';
import { messageOf } from '../../graph-runtime/errors.ts';
import { nodesOfModule } from '../../library/node-module.ts';
import { nodeSetWith } from '../../library/node-set.ts';

/** A file that was named with `--nodes`. */
export interface NodeModule {
  readonly name: string;
  readonly url: string;
}

/** The built-in nodes, with those of every module that loads. */
export async function importNodeModules(
  modules: readonly NodeModule[],
): Promise<{ nodeSet: NodeSet; faults: string[] }> {
  const [nodes, faults]: [AnyNode[], string[]] = [[], []];
  let nodeSet = nodeSetWith();
  for (const { name, url } of modules) {
    try {
      const added = await nodesOfModule((await import(/* @vite-ignore */ url)) as object);
      nodeSet = nodeSetWith([...nodes, ...added]);
      nodes.push(...added);
    } catch (error) {
      const hint = /import|specifier/i.test(messageOf(error))
        ? ' In the editor a module can import only "pitchpatch" and "rxjs", so bundle anything else into it.'
        : '';
      faults.push(`Cannot load nodes from ${name}: ${messageOf(error)}${hint}`);
    }
  }
  return { nodeSet, faults };
}
