import type { AnyNode, NodeSet } from '../../graph-runtime/declare/node-set.ts';
import type { Port } from '../../graph-runtime/declare/port.ts';
import { own, splitAddress, type Graph, type Patch, type Wire } from '../../graph-runtime/document/patch.ts';
import { delayedInputsOf } from '../../graph-runtime/plan/back-wires.ts';
import { faultOfWire, sortNodes } from '../../graph-runtime/plan/check-wires.ts';
import { bodyOf, describeNode } from '../../graph-runtime/plan/describe-node.ts';
import type { Plan } from '../../graph-runtime/plan/plan.ts';
import { nodeOf } from '../../library/wires.ts';

/** The graph that is on the canvas, in its place in the patch. */
export interface Place {
  readonly patch: Patch;
  readonly nodeSet: NodeSet;
  readonly plan: Plan;
  /** The ids of the subpatches and loops that hold it, from the outside in. */
  readonly path: readonly string[];
  /** The path as it starts an address: `outer/inner/`. */
  readonly prefix: string;
  readonly graph: Graph;
  readonly kind: 'patch' | 'subpatch' | 'loop';
  /** Its name among the patch's subpatches. */
  readonly body?: string;
  readonly declarations: ReadonlyMap<string, AnyNode | undefined>;
}

/** Follows a path as far as it exists. */
export function placeAt(patch: Patch, nodeSet: NodeSet, plan: Plan, wanted: readonly string[]): Place {
  let at: Pick<Place, 'graph' | 'kind' | 'body' | 'path'> = { graph: patch, kind: 'patch', path: [] };
  for (const id of wanted) {
    const holder = own(at.graph.nodes, id);
    const graph = holder && bodyOf(holder, patch);
    if (!graph) break;
    at = { graph, kind: holder.type === 'loop' ? 'loop' : 'subpatch', body: holder.body, path: [...at.path, id] };
  }
  const nodes = Object.entries(at.graph.nodes);
  const declarations = new Map(nodes.map(([id, node]) => [id, describeNode(node, patch, nodeSet)]));
  return { ...at, patch, nodeSet, plan, declarations, prefix: at.path.map((id) => `${id}/`).join('') };
}

const FURTHEST_FOLLOWED = 20;
const wiresByNode = new WeakMap<Graph['wires'], Map<string, Wire[]>>();

/** The wires that start or end at a node. */
export function wiresOf({ wires }: Graph, id: string): readonly Wire[] {
  let byNode = wiresByNode.get(wires);
  if (!byNode) {
    wiresByNode.set(wires, (byNode = new Map<string, Wire[]>()));
    for (const wire of wires) {
      for (const end of new Set([wire.from, wire.to].map(nodeOf))) byNode.set(end, [...(byNode.get(end) ?? []), wire]);
    }
  }
  return byNode.get(id) ?? [];
}

export function inputAt({ declarations }: Place, address: string): Port | undefined {
  const [id, name] = splitAddress(address);
  return own(declarations.get(id)?.inputs, name);
}

/** An output, narrowed to the type that it really sends where it could send several. */
export function outputAt(place: Place, address: string, steps: number = FURTHEST_FOLLOWED): Port | undefined {
  const { declarations, plan, prefix, graph } = place;
  const [id, name] = splitAddress(address);
  const port = own(declarations.get(id)?.outputs, name);
  if (!port || port.types.length === 1) return port;
  // While a node cannot run it has no stream to ask, but the input that its output follows may tell.
  const followed = (): string | undefined => {
    const source = steps > 0 ? wiresOf(graph, id).find(({ to }) => to === `${id}.${port.sameAs}`) : undefined;
    const types = source && outputAt(place, source.from, steps - 1)?.types;
    return types?.length === 1 ? types[0].name : undefined;
  };
  const typeName = plan.taps.get(prefix + address)?.format.type ?? followed();
  const sent = port.types.find((type) => type.name === typeName);
  return sent ? { ...port, types: [sent] } : port;
}

/** The order and the cycles of the graph on the canvas, or of one that is to take its place. */
export function sortedAt(place: Place, graph: Graph = place.graph): ReturnType<typeof sortNodes> {
  return sortNodes(graph, delayedInputsOf(graph, place.patch, place.nodeSet));
}

/** Why a wire may not be made, as a sentence, or `undefined` if it may. */
export function refusalOf(place: Place, wire: Wire): string | undefined {
  const [id, name] = splitAddress(wire.from);
  const [sender, port] = [place.declarations.get(id), outputAt(place, wire.from)];
  const declarations = new Map(place.declarations);
  if (sender && port) declarations.set(id, { ...sender, outputs: { ...sender.outputs, [name]: port } });
  const fault = faultOfWire(wire, declarations);
  if (fault) return fault;
  const advice = 'To feed back the last frame, go through a delay. To iterate, use a loop.';
  if (id === nodeOf(wire.to)) return `A node cannot feed itself. ${advice}`;
  const wires = [...place.graph.wires.filter(({ to }) => to !== wire.to), wire];
  const cycle = sortedAt(place, { ...place.graph, wires }).cycles.find((ids) => ids.includes(id));
  return cycle && `That would close a cycle: ${cycle.join(' → ')}. ${advice}`;
}
