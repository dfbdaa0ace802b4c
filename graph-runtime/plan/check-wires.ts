import type { AnyNode } from '../declare/node-set.ts';
import type { Port } from '../declare/port.ts';
import { own, splitAddress, type Graph, type Wire } from '../document/patch.ts';
import { suggest, type Problem } from '../errors.ts';
import { reachedFrom, type IsDelayed } from './back-wires.ts';

/** A graph's nodes by id. A node of unknown type is there, as `undefined`. */
export type Declarations = ReadonlyMap<string, AnyNode | undefined>;

export function typeNames(port: Port): string {
  return port.types.map(({ name }) => name).join(' or ');
}

export function canCarry(from: Port, to: Port): boolean {
  return from.types.some((sent) => to.types.some((taken) => taken.name === sent.name));
}

/** The port at one end of a wire, or what is wrong with that end, or nothing if the node's type is unknown. */
function findPort(address: string, side: 'input' | 'output', nodes: Declarations): Port | string | undefined {
  const [id, name] = splitAddress(address);
  if (!nodes.has(id)) return `there is no node "${id}".${suggest(id, nodes.keys())}`;
  const declared = nodes.get(id);
  if (!declared) return undefined;
  const ports = declared[`${side}s`];
  return own(ports, name) ?? `"${id}" (${declared.type}) has no ${side} "${name}".${suggest(name, Object.keys(ports))}`;
}

/** Why a wire cannot be, as the end of a sentence, or `undefined` if it can. */
export function faultOfWire(wire: Wire, nodes: Declarations): string | undefined {
  const from = findPort(wire.from, 'output', nodes);
  const to = findPort(wire.to, 'input', nodes);
  if (typeof from === 'string') return from;
  if (typeof to === 'string') return to;
  if (!from || !to || canCarry(from, to)) return undefined;
  return `"${wire.to}" takes ${typeNames(to)}, but "${wire.from}" gives ${typeNames(from)}.`;
}

/** `prefix` is the path of the subpatch that holds the graph, with its slash. */
export function wireProblems(graph: Graph, nodes: Declarations, prefix: string): Problem[] {
  const taken = new Map<string, string>();
  return graph.wires.flatMap((wire) => {
    const rival = taken.get(wire.to);
    taken.set(wire.to, wire.from);
    const fault = rival ? `that input already has a wire from "${rival}".` : faultOfWire(wire, nodes);
    if (!fault) return [];
    const [id, port] = splitAddress(wire.to);
    return [{ message: `Wire ${prefix}${wire.from} → ${prefix}${wire.to}: ${fault}`, node: prefix + id, port }];
  });
}

/**
 * The nodes in an order in which each follows those that feed it, and the cycles that prevent one. `closing` are the
 * delayed inputs that close a cycle, whose wires the order leaves out.
 */
export function sortNodes(
  graph: Graph,
  isDelayed: IsDelayed = () => false,
): { order: string[]; cycles: string[][]; closing: Set<string> } {
  const feeders = new Map(Object.keys(graph.nodes).map((id) => [id, new Set<string>()]));
  const closing = new Set<string>();
  // The wire into a carry belongs to the next iteration, so it closes no cycle.
  const isCarry = (input: string): boolean => own(graph.nodes, splitAddress(input)[0])?.type === 'carry';
  for (const wire of graph.wires) {
    const [[from], [to]] = [splitAddress(wire.from), splitAddress(wire.to)];
    if (isDelayed(wire.to) && reachedFrom(to, graph, isCarry).has(from)) closing.add(wire.to);
    else if (feeders.has(from) && !isCarry(wire.to)) feeders.get(to)?.add(from);
  }
  const order = new Set<string>();
  const path: string[] = [];
  const cycles: string[][] = [];
  const visit = (id: string): void => {
    if (order.has(id)) return;
    const start = path.indexOf(id);
    if (start >= 0) {
      if (!cycles.some((cycle) => cycle.includes(id))) cycles.push([id, ...path.slice(start).reverse()]);
      return;
    }
    path.push(id);
    feeders.get(id)?.forEach(visit);
    path.pop();
    order.add(id);
  };
  for (const id of feeders.keys()) visit(id);
  return { order: [...order], cycles, closing };
}
