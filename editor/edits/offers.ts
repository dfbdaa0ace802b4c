// What the palette can add.
import type { AnyNode, NodeSet } from '../../graph-runtime/declare/node-set.ts';
import { freshName } from '../../graph-runtime/document/edits.ts';
import { emptyPatch, type Graph, type Patch, type PatchNode } from '../../graph-runtime/document/patch.ts';
import { misplacement } from '../../graph-runtime/plan/check-structure.ts';
import { describeNode } from '../../graph-runtime/plan/describe-node.ts';
import { structureNodes } from '../../graph-runtime/plan/structure-nodes.ts';
import { allPresets } from '../../library/catalogue.ts';
import { shippedParts } from '../../library/parts.ts';
import type { Place } from './place.ts';
import { asBody } from './preset-body.ts';

export interface Offer {
  readonly name: string;
  readonly family: string;
  readonly declared: AnyNode;
  /** Holds the one node, under `name`, and any subpatches that it needs. */
  readonly fragment: Patch;
}

const STARTER_BODIES: Readonly<Record<string, Graph | undefined>> = {
  subpatch: { nodes: { in: { type: 'inlet' }, out: { type: 'outlet' } }, wires: [{ from: 'in.out', to: 'out.in' }] },
  loop: { nodes: { rest: { type: 'carry' }, 'go-on': { type: 'while' }, found: { type: 'collect' } }, wires: [] },
};

function fragmentOf(name: string, node: PatchNode, subpatches: Patch['subpatches']): Patch {
  return { ...emptyPatch(), nodes: { [name]: node }, subpatches };
}

function offer(name: string, node: PatchNode, nodeSet: NodeSet, subpatches?: Patch['subpatches']): Offer[] {
  const fragment = fragmentOf(name, node, subpatches);
  const declared = describeNode(node, fragment, nodeSet);
  return declared ? [{ name, family: declared.family, declared, fragment }] : [];
}

function partOffers(nodeSet: NodeSet): Offer[] {
  return shippedParts(nodeSet).map(({ name, node, declared, subpatches }) => ({
    name,
    family: 'parts',
    declared,
    fragment: fragmentOf(name, node, subpatches),
  }));
}

export const PRESET_FAMILY = 'presets';

function presetOffers(nodeSet: NodeSet): Offer[] {
  return allPresets().flatMap(({ name, patch }) => {
    const body = freshName(name, patch.subpatches);
    const subpatches = {
      ...patch.subpatches,
      [body]: { ...asBody(patch), description: patch.description?.split('\n')[0] },
    };
    return offer(name, { type: 'subpatch', body }, nodeSet, subpatches).map((made) => ({
      ...made,
      family: PRESET_FAMILY,
    }));
  });
}

/** Everything that may stand in this graph. */
export function offersFor({ nodeSet, kind, patch }: Place): Offer[] {
  const graphs = [patch, ...Object.values(patch.subpatches ?? {})];
  const present = new Set(graphs.flatMap(({ nodes }) => Object.values(nodes).map(({ type }) => type)));
  const plain = [...nodeSet.nodes.values()]
    .filter(({ type, unique }) => !(unique && present.has(type)))
    .filter((node) => kind !== 'loop' || (node.perFrame && !node.neighbours))
    .flatMap(({ type }) => offer(type, { type }, nodeSet));
  const structure = structureNodes(nodeSet)
    .filter(({ type }) => misplacement('', type, kind).length === 0)
    .flatMap(({ type }) => {
      const body = STARTER_BODIES[type];
      return body ? offer(type, { type, body: type }, nodeSet, { [type]: body }) : offer(type, { type }, nodeSet);
    });
  return [...plain, ...partOffers(nodeSet), ...(kind === 'loop' ? [] : presetOffers(nodeSet)), ...structure];
}

/** Lower is better. `undefined` if a word of the query is nowhere in the offer. */
export function rankOf({ name, family, declared }: Offer, query: string): number | undefined {
  const words = query
    .toLowerCase()
    .split(/[\s-]+/)
    .filter(Boolean);
  const fields = [name, family, `${declared.purpose} ${(declared as { paper?: string }).paper ?? ''}`];
  const places = words.map((word) => fields.findIndex((field) => field.toLowerCase().includes(word)));
  if (places.includes(-1)) return undefined;
  const joined = words.join('-');
  const rank = name === joined ? -2 : name.startsWith(joined) ? -1 : Math.max(...places);
  // A node comes before a preset of the same name.
  return rank + (family === PRESET_FAMILY ? 0.5 : 0);
}
