// The shipped subpatches, ready to be put into a patch.
import type { AnyNode, NodeSet } from '../graph-runtime/declare/node-set.ts';
import { parsePatch } from '../graph-runtime/document/load.ts';
import type { Patch, PatchNode } from '../graph-runtime/document/patch.ts';
import { describeNode } from '../graph-runtime/plan/describe-node.ts';
import { partFiles } from './presets.ts';

export interface ShippedPart {
  readonly name: string;
  /** The `subpatch` or `loop` that holds it. */
  readonly node: PatchNode;
  readonly declared: AnyNode;
  /** Its own body, and those that it needs. */
  readonly subpatches: Patch['subpatches'];
}

export function shippedParts(nodeSet: NodeSet): ShippedPart[] {
  return partFiles.flatMap(({ name, text }) => {
    const file = parsePatch(text);
    const { title, description, controls, nodes, wires, layout, groups } = file;
    const subpatches = { ...file.subpatches, [name]: { title, description, controls, nodes, wires, layout, groups } };
    const iterates = Object.values(nodes).some(({ type }) => ['carry', 'collect', 'while'].includes(type));
    const node = { type: iterates ? 'loop' : 'subpatch', body: name };
    const declared = describeNode(node, { ...file, subpatches }, nodeSet);
    return declared ? [{ name, node, declared, subpatches }] : [];
  });
}
