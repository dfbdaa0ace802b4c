import type { NodeDefinition } from '../declare/node.ts';

let latestBodies: WeakMap<NodeDefinition, object> | undefined;

/**
 * For a host that runs one recording after another. V8 drops a function's compiled code along with its last closure, and
 * would compile every node again for each recording. So the latest body of each node type is kept, with what it holds.
 */
export function keepBodiesWarm(): void {
  latestBodies ??= new WeakMap();
}

export function noteBody(definition: NodeDefinition, body: object): void {
  latestBodies?.set(definition, body);
}
