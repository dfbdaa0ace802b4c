// Copying and pasting. A fragment is an ordinary patch, so the clipboard holds a patch file's text.
import { castDraft } from 'immer';
import { edits, freshName, type Edit } from '../../graph-runtime/document/edits.ts';
import { emptyPatch, own, splitAddress } from '../../graph-runtime/document/patch.ts';
import type { Graph, Patch, PatchNode, Position } from '../../graph-runtime/document/patch.ts';
import { nodeOf } from '../../library/wires.ts';
import type { Place } from './place.ts';

export type Positions = Readonly<Record<string, Position>>;

/** The names of the subpatches that these nodes use, at any depth. */
function bodiesBehind(nodes: readonly PatchNode[], patch: Patch): Set<string> {
  const names = new Set(nodes.flatMap(({ body }) => body ?? []));
  for (const name of names) {
    for (const { body } of Object.values(own(patch.subpatches, name)?.nodes ?? {})) if (body) names.add(body);
  }
  return names;
}

export function pick<Value>(
  record: Readonly<Record<string, Value>> | undefined,
  keys: Iterable<string>,
): Record<string, Value> {
  const wanted = new Set(keys);
  return Object.fromEntries(Object.entries(record ?? {}).filter(([key]) => wanted.has(key)));
}

export function fragmentOf({ graph, patch }: Place, ids: readonly string[], positions: Positions): Patch {
  const nodes = pick(graph.nodes, ids);
  const subpatches = pick(patch.subpatches, bodiesBehind(Object.values(nodes), patch));
  return {
    ...emptyPatch(),
    nodes,
    wires: graph.wires.filter(({ from, to }) => ids.includes(nodeOf(from)) && ids.includes(nodeOf(to))),
    layout: pick(positions, ids),
    ...(Object.keys(subpatches).length > 0 && { subpatches }),
  };
}

/** Fresh names for `wanted`, which clash neither with `taken` nor with each other. */
function freshNames(wanted: Iterable<string>, taken: object | undefined): Map<string, string> {
  const used: Record<string, unknown> = { ...taken };
  const names = new Map<string, string>();
  for (const name of wanted) {
    const fresh = freshName(Object.hasOwn(used, name) ? name.replace(/-\d{1,2}$/, '') : name, used);
    used[fresh] = true;
    names.set(name, fresh);
  }
  return names;
}

/** Brings in the subpatches of a fragment's nodes as copies, so that editing one leaves its original alone. */
export function adoptBodies(fragment: Patch, into: Patch): { steps: Edit[]; adopt: (node: PatchNode) => PatchNode } {
  const names = freshNames(bodiesBehind(Object.values(fragment.nodes), fragment), into.subpatches);
  const adopt = (node: PatchNode): PatchNode => (node.body ? { ...node, body: names.get(node.body) } : node);
  const steps = [...names].flatMap(([name, fresh]) => {
    const body = own(fragment.subpatches, name);
    if (!body) return [];
    const nodes = Object.fromEntries(Object.entries(body.nodes).map(([id, node]) => [id, adopt(node)]));
    return edits.setSubpatch(fresh, { ...body, nodes });
  });
  return { steps, adopt };
}

/** Stores a whole node, new or not. */
export function putNode(id: string, node: PatchNode): Edit {
  return { label: `Add ${id}`, apply: (graph) => void (graph.nodes[id] = castDraft(structuredClone(node))) };
}

/** Adds a fragment's nodes at `positions`, and gives the ids that they got. */
export function paste(place: Place, fragment: Patch, positions: Positions): { edit: Edit; ids: string[] } {
  const ids = freshNames(Object.keys(fragment.nodes), place.graph.nodes);
  const { steps, adopt } = adoptBodies(fragment, place.patch);
  for (const [id, fresh] of ids) {
    const position = own(positions, id);
    steps.push(putNode(fresh, adopt(fragment.nodes[id])), ...(position ? [edits.moveNode(fresh, position)] : []));
  }
  for (const wire of fragment.wires) {
    const [[sender, output], [receiver, input]] = [splitAddress(wire.from), splitAddress(wire.to)];
    if (!ids.has(sender) || !ids.has(receiver)) continue;
    steps.push(edits.connect(`${ids.get(sender)}.${output}`, `${ids.get(receiver)}.${input}`));
  }
  return { edit: edits.together('Paste', steps), ids: [...ids.values()] };
}

/** Drops the subpatches that only these nodes used. Apply it after they have gone. */
export function dropBodiesOf(nodes: readonly PatchNode[], before: Patch): Edit {
  const suspects = bodiesBehind(nodes, before);
  return {
    label: 'Drop unused subpatches',
    apply(graph, patch) {
      const others: Graph[] = Object.entries(patch.subpatches ?? {}).flatMap(([name, body]) =>
        suspects.has(name) ? [] : body,
      );
      const remaining = [patch, ...others].flatMap((holder): PatchNode[] => Object.values(holder.nodes));
      const used = bodiesBehind(remaining, patch);
      for (const name of suspects) if (!used.has(name)) edits.setSubpatch(name, undefined).apply(graph, patch);
    },
  };
}

export function removeNodes({ graph, patch }: Place, ids: readonly string[]): Edit {
  const label = ids.length === 1 ? `Delete ${ids[0]}` : `Delete ${ids.length} nodes`;
  const dropBodies = dropBodiesOf(Object.values(pick(graph.nodes, ids)), patch);
  return edits.together(label, [...ids.map((id) => edits.removeNode(id)), dropBodies]);
}
