import type { AnyNode, NodeSet } from '../declare/node-set.ts';
import type { Param } from '../declare/param.ts';
import type { Port } from '../declare/port.ts';
import { own, splitAddress, type Graph, type Patch, type PatchNode } from '../document/patch.ts';
import { isValidId } from '../document/schema.ts';
import { LIMITS } from '../limits.ts';
import { structureNodes } from './structure-nodes.ts';

/** Planning asks for these hundreds of times. */
const structureByType = new WeakMap<NodeSet, Map<string | undefined, AnyNode[]>>();

export function holdsBody(node: PatchNode): boolean {
  return node.type === 'subpatch' || node.type === 'loop';
}

export function bodyOf(node: PatchNode, patch: Patch): Graph | undefined {
  return holdsBody(node) && node.body !== undefined ? own(patch.subpatches, node.body) : undefined;
}

/** The port that a boundary node gives its subpatch or loop. */
export function portNameOf(id: string, { type, params }: PatchNode): string {
  const name = own(params, 'name');
  return type === 'outlet' && typeof name === 'string' && isValidId(name) ? name : id;
}

function declarationOf(node: PatchNode, nodeSet: NodeSet): AnyNode | undefined {
  const definition = nodeSet.nodes.get(node.type);
  if (definition) return definition;
  const given = own(node.params, 'type');
  const typeName = typeof given === 'string' && nodeSet.portTypes.has(given) ? given : undefined;
  const known = structureByType.get(nodeSet) ?? new Map<string | undefined, AnyNode[]>();
  const declarations = known.get(typeName) ?? structureNodes(nodeSet, typeName);
  structureByType.set(nodeSet, known.set(typeName, declarations));
  return declarations.find(({ type }) => type === node.type);
}

/** A control as a parameter: that of its first target, with the target's present value as the default. */
export function controlSpec(graph: Graph, name: string, patch: Patch, nodeSet: NodeSet, depth = 0): Param | undefined {
  const [id, paramName] = splitAddress(own(graph.controls, name)?.[0] ?? '');
  const node = own(graph.nodes, id);
  if (!node || depth > LIMITS.nesting) return undefined;
  const body = bodyOf(node, patch);
  const spec =
    own(declarationOf(node, nodeSet)?.params, paramName) ??
    (body && controlSpec(body, paramName, patch, nodeSet, depth + 1));
  return spec && ({ ...spec, atLeast: undefined, default: own(node.params, paramName) ?? spec.default } as Param);
}

/**
 * A node's ports and parameters as its neighbours see them. Those of a subpatch or loop come from its body.
 * `undefined` if its type or its body is unknown.
 */
export function describeNode(node: PatchNode, patch: Patch, nodeSet: NodeSet): AnyNode | undefined {
  const declared = declarationOf(node, nodeSet);
  if (!declared || !holdsBody(node)) return declared;
  const body = bodyOf(node, patch);
  if (!body) return undefined;

  const inputs: Record<string, Port> = {};
  const outputs: Record<string, Port> = {};
  for (const [id, inner] of Object.entries(body.nodes)) {
    const isInput = inner.type === 'inlet' || inner.type === 'carry';
    const isOutput = inner.type === 'outlet' || inner.type === 'carry' || inner.type === 'collect';
    const boundary = isInput || isOutput ? declarationOf(inner, nodeSet) : undefined;
    if (!boundary) continue;
    const [{ types }] = [...Object.values(boundary.inputs), ...Object.values(boundary.outputs)];
    const description = inner.note ?? `The ${inner.type} "${id}".`;
    if (isInput) inputs[id] = { types, description, optional: own(inner.params, 'optional') === true };
    if (isOutput) outputs[portNameOf(id, inner)] = { types, description, optional: false };
  }
  const params: Record<string, Param> = {};
  for (const name of Object.keys(body.controls ?? {})) {
    const spec = controlSpec(body, name, patch, nodeSet);
    if (spec) params[name] = spec;
  }
  const purpose = body.description ?? body.title ?? declared.purpose;
  return { ...declared, purpose, inputs, outputs, params: { ...params, ...declared.params } };
}
