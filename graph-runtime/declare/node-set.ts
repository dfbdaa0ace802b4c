import { InputError } from '../errors.ts';
import type { NodeDefinition } from './node.ts';
import type { PortType } from './port.ts';

/** Any result of `defineNode`, whatever its ports. */
export type AnyNode = Pick<NodeDefinition, 'type' | 'family' | 'purpose' | 'inputs' | 'outputs' | 'params'>;

/** The node types that a patch may use, and the port types that they carry. */
export interface NodeSet {
  readonly nodes: ReadonlyMap<string, NodeDefinition>;
  readonly portTypes: ReadonlyMap<string, PortType>;
}

/** Node types that give a patch its structure. The runtime itself provides them. */
export const STRUCTURE_TYPES = ['subpatch', 'loop', 'inlet', 'outlet', 'carry', 'collect', 'while', 'comment'] as const;

export function createNodeSet(definitions: Iterable<AnyNode>): NodeSet {
  const nodes = new Map<string, NodeDefinition>();
  const portTypes = new Map<string, PortType>();
  for (const definition of definitions) {
    if (nodes.has(definition.type) || (STRUCTURE_TYPES as readonly string[]).includes(definition.type)) {
      throw new InputError(`There is already a node type "${definition.type}". Give the new one another name.`);
    }
    nodes.set(definition.type, definition);
    for (const { types } of [...Object.values(definition.inputs), ...Object.values(definition.outputs)]) {
      for (const type of types) portTypes.set(type.name, type);
    }
  }
  return { nodes, portTypes };
}
