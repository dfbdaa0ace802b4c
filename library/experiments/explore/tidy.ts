import { own, type Graph, type Patch } from '../../../graph-runtime/document/patch.ts';
import { mapValues } from '../../../graph-runtime/plan/plan.ts';
import { readingOrder } from '../../scales/stages.ts';
import { nodeOf } from '../../wires.ts';

/** Each node after those that feed it, and each wire by the node that it enters. */
function inReadingOrder(graph: Graph): Graph {
  const order = readingOrder(graph);
  const placeOf = ({ to }: Graph['wires'][number]): number => order.indexOf(nodeOf(to));
  return {
    ...graph,
    nodes: Object.fromEntries(order.map((id) => [id, graph.nodes[id]])),
    wires: graph.wires.toSorted((a, b) => placeOf(a) - placeOf(b)),
  };
}

/** Drops the bodies that nobody uses, the controls of nodes that are gone, and the values of those controls. */
export function tidied(patch: Patch, changedBody: string | undefined): Patch {
  const used: Record<string, Graph> = {};
  const clean = (graph: Graph, isChanged: boolean): Graph => {
    const lost = new Set<string>();
    const nodes = mapValues(graph.nodes, (node, id) => {
      const body = own(patch.subpatches, node.body ?? '');
      if (node.body === undefined || !body) return node;
      const { controls } = (used[node.body] = own(used, node.body) ?? clean(body, node.body === changedBody));
      const gone = Object.keys(body.controls ?? {}).filter((name) => !own(controls, name));
      for (const name of gone) lost.add(`${id}.${name}`);
      const params = Object.entries(node.params ?? {}).filter(([name]) => !gone.includes(name));
      return gone.length > 0 ? { ...node, params: params.length > 0 ? Object.fromEntries(params) : undefined } : node;
    });
    const isThere = (target: string): boolean => !lost.has(target) && Object.hasOwn(nodes, nodeOf(target));
    const controls = Object.entries(mapValues(graph.controls ?? {}, (targets) => targets.filter(isThere))).filter(
      ([, targets]) => targets.length > 0,
    );
    const cleaned = { ...graph, nodes, controls: controls.length > 0 ? Object.fromEntries(controls) : undefined };
    return isChanged ? inReadingOrder(cleaned) : cleaned;
  };
  const top = clean(patch, changedBody === undefined);
  return { ...patch, ...top, subpatches: Object.keys(used).length > 0 ? used : undefined };
}
