import { defineNode } from '../graph-runtime/declare/node.ts';
import type { AnyNode } from '../graph-runtime/declare/node-set.ts';
import { InputError } from '../graph-runtime/errors.ts';
import * as authoring from './authoring.ts';

/**
 * The nodes of a user's module. Its default export is a node, a list of nodes, or a function that gets the authoring
 * tools and returns those. The function needs no import, so such a file works wherever it lies.
 */
export async function nodesOfModule(module: { default?: unknown }): Promise<AnyNode[]> {
  const exported = module.default;
  const made = typeof exported === 'function' ? await (exported as (tools: object) => unknown)(authoring) : exported;
  const nodes: unknown[] = Array.isArray(made) ? made : [made];
  if (nodes.length === 0 || nodes.some((node) => typeof node !== 'object' || node === null)) {
    throw new InputError('its default export must be a node, a list of nodes, or a function that returns those.');
  }
  return nodes.map((node) => defineNode(node as AnyNode));
}
