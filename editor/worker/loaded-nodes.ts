// The nodes that this worker runs.
import { nodeSetWith } from '../../library/node-set.ts';
import { importNodeModules, type LoadedNodes, type NodeModule } from '../files/node-modules.ts';

let loaded: LoadedNodes = { nodeSet: nodeSetWith(), nodes: [], modules: [], faults: [] };

export const loadedNodes = (): LoadedNodes => loaded;

export async function loadNodes(modules: readonly NodeModule[]): Promise<void> {
  loaded = await importNodeModules(modules);
}
