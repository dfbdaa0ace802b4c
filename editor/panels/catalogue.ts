import { parsePatch } from '../../graph-runtime/document/load.ts';
import type { Graph, Patch } from '../../graph-runtime/document/patch.ts';
import { bodyOf } from '../../graph-runtime/plan/describe-node.ts';
import { DEFAULT_PRESET, presetFiles } from '../../nodes/presets.ts';

export interface Listed {
  readonly name: string;
  readonly group: string;
  readonly patch: Patch;
}

let listed: Listed[] | undefined;

export function allPresets(): Listed[] {
  const defaultFirst = presetFiles.toSorted(
    (a, b) => Number(b.name === DEFAULT_PRESET) - Number(a.name === DEFAULT_PRESET),
  );
  return (listed ??= defaultFirst.map(({ name, group, text }) => ({ name, group, patch: parsePatch(text) })));
}

/** The full id of the first node of a type, at any depth. */
function findType(graph: Graph, patch: Patch, type: string): string | undefined {
  for (const [id, node] of Object.entries(graph.nodes)) {
    if (node.type === type) return id;
    const body = bodyOf(node, patch);
    const inner = body && findType(body, patch, type);
    if (inner) return `${id}/${inner}`;
  }
  return undefined;
}

/** The presets in which a node type is at work, and where. */
export function presetsUsing(type: string): { name: string; node: string }[] {
  return allPresets().flatMap(({ name, patch }) => {
    const node = findType(patch, patch, type);
    return node === undefined ? [] : { name, node };
  });
}
