import { createNodeSet, type AnyNode, type NodeSet } from '../graph-runtime/declare/node-set.ts';
import { builtInNodes } from '../nodes/generated/nodes.ts';

export { builtInNodes };

/** The built-in node types, with a user's own beside them. */
export function nodeSetWith(userNodes: readonly AnyNode[] = []): NodeSet {
  return createNodeSet([...Object.values(builtInNodes), ...userNodes]);
}
