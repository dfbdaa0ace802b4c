// The node set in words, for `pitchpatch nodes`, the reference page and the editor.
import type { AnyNode, NodeSet } from '../graph-runtime/declare/node-set.ts';
import { describeRange, type Param } from '../graph-runtime/declare/param.ts';
import type { Port } from '../graph-runtime/declare/port.ts';
import { parsePatch } from '../graph-runtime/document/load.ts';
import type { Graph, Patch, PatchNode } from '../graph-runtime/document/patch.ts';
import { quote } from '../graph-runtime/errors.ts';
import { bodyOf } from '../graph-runtime/plan/describe-node.ts';
import { structureNodes } from '../graph-runtime/plan/structure-nodes.ts';
import { presetFiles, DEFAULT_PRESET } from './presets.ts';

/** In the order in which a signal meets them. Other families follow. */
export const FAMILY_ORDER = [
  'host',
  'signal',
  'spectrum',
  'lag',
  'peaks',
  'salience',
  'features',
  'learned',
  'tracking',
  'notes',
  'glue',
  'score',
];

const MOST_TYPES_NAMED = 6;

export function describeFamilies(nodeSet: NodeSet): [family: string, nodes: AnyNode[]][] {
  const nodes = [...nodeSet.nodes.values(), ...structureNodes(nodeSet)];
  return [...new Set([...FAMILY_ORDER, ...nodes.map(({ family }) => family)])]
    .map((family): [string, AnyNode[]] => [family, nodes.filter((node) => node.family === family)])
    .filter(([, members]) => members.length > 0);
}

export function describePort({ types, sameAs, optional }: Port): string {
  const names = types.length > MOST_TYPES_NAMED ? 'several' : types.map(({ name }) => name).join(', ');
  return `${sameAs === undefined ? names : `as "${sameAs}"`}${optional ? ' (optional)' : ''}`;
}

export function describeParam(spec: Param): { shownDefault: string; range: string; meaning: string[] } {
  const shownDefault = spec.kind === 'text' ? quote(spec.default) : String(spec.default);
  if (spec.kind === 'number') {
    const numbers = `${spec.min} to ${spec.max}${spec.unit ? ` ${spec.unit}` : ''}${spec.integer ? ', whole' : ''}`;
    const range = spec.names ? `${numbers}, or ${spec.names.hint}` : numbers;
    return { shownDefault, range, meaning: [spec.description, `Too low: ${spec.tooLow}`, `Too high: ${spec.tooHigh}`] };
  }
  const choices = spec.kind === 'choice' ? Object.entries(spec.choices) : [];
  const meanings = choices.length > MOST_TYPES_NAMED ? [] : choices.map(([name, text]) => `${name}: ${text}`);
  return { shownDefault, range: describeRange(spec), meaning: [spec.description, ...meanings] };
}

export interface ListedPreset {
  readonly name: string;
  readonly group: string;
  readonly patch: Patch;
}

let listed: ListedPreset[] | undefined;

/** The default comes first. */
export function allPresets(): ListedPreset[] {
  return (listed ??= presetFiles
    .toSorted((a, b) => Number(b.name === DEFAULT_PRESET) - Number(a.name === DEFAULT_PRESET))
    .map(({ name, group, text }) => ({ name, group, patch: parsePatch(text) })));
}

/** The full id of the first node that fits, at any depth. */
function findNode(graph: Graph, patch: Patch, fits: (node: PatchNode) => boolean): string | undefined {
  for (const [id, node] of Object.entries(graph.nodes)) {
    if (fits(node)) return id;
    const body = bodyOf(node, patch);
    const inner = body && findNode(body, patch, fits);
    if (inner) return `${id}/${inner}`;
  }
  return undefined;
}

/** The presets in which a node type is at work, and where. `body` asks for one subpatch or loop. */
export function presetsUsing(type: string, body?: string): { name: string; node: string }[] {
  return allPresets().flatMap(({ name, patch }) => {
    const node = findNode(patch, patch, (other) => other.type === type && (body === undefined || other.body === body));
    return node === undefined ? [] : { name, node };
  });
}
