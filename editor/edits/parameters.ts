import type { ParamValue } from '../../graph-runtime/declare/param.ts';
import { edits, freshName, type Edit } from '../../graph-runtime/document/edits.ts';
import { own, splitAddress, type Graph } from '../../graph-runtime/document/patch.ts';
import { bodyOf, portNameOf } from '../../graph-runtime/plan/describe-node.ts';
import type { Place } from './place.ts';

/** Where a parameter's value is stored. */
export interface Home {
  readonly body?: string;
  readonly id: string;
  readonly param: string;
  readonly value?: ParamValue;
  /** How many subpatches lie around that place. */
  readonly depth: number;
}

export function controlOf(graph: Graph, address: string): string | undefined {
  return Object.entries(graph.controls ?? {}).find(([, targets]) => targets.includes(address))?.[0];
}

/** The outermost holder that sets a parameter through a control wins, so that is the value to show and to edit. */
export function homeOf({ patch, path, graph, body }: Place, id: string, param: string): Home {
  const levels: { graph: Graph; body?: string }[] = [{ graph: patch }];
  for (const holder of path) {
    const node = levels[levels.length - 1].graph.nodes[holder];
    levels.push({ graph: bodyOf(node, patch) ?? patch, body: node.body });
  }
  let home: Home = { body, id, param, value: own(own(graph.nodes, id)?.params, param), depth: path.length };
  let address = `${id}.${param}`;
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const control = controlOf(levels[depth + 1].graph, address);
    if (control === undefined) break;
    const value = own(levels[depth].graph.nodes[path[depth]].params, control);
    if (value !== undefined) home = { body: levels[depth].body, id: path[depth], param: control, value, depth };
    address = `${path[depth]}.${control}`;
  }
  return home;
}

/** The name by which `--set` reaches a parameter of a node on the canvas. */
export function settingNameOf(place: Place, id: string, param: string): string {
  const home = homeOf(place, id, param);
  return [...place.path.slice(0, home.depth), `${home.id}.${home.param}`].join('/');
}

/** Sets parameters, each given as `node.param`. `undefined` restores the default. */
export function setParameters(place: Place, addresses: readonly string[], value: ParamValue | undefined): Edit {
  const homes = addresses.map((address) => homeOf(place, ...splitAddress(address)));
  const steps = homes.map(({ body, id, param }) => edits.inside(body, edits.setParam(id, param, value)));
  return edits.together(`Set ${addresses[0]}`, steps);
}

/** Makes a parameter a control of its graph, or stops it being one. */
export function toggleControl(place: Place, address: string): Edit {
  const { graph, body } = place;
  const name = controlOf(graph, address);
  if (name === undefined) return edits.setControl(freshName(splitAddress(address)[1], graph.controls), [address]);
  const left = (own(graph.controls, name) ?? []).filter((target) => target !== address);
  const steps = [edits.setControl(name, left)];
  if (left.length === 0) {
    for (const { id, outer } of holdersOf(place, body))
      steps.push(edits.inside(outer, edits.setParam(id, name, undefined)));
  }
  return edits.together(`Hide ${name}`, steps);
}

/** Every node that has this subpatch as its body, with the name of the graph that it stands in. */
export function holdersOf({ patch }: Place, body: string | undefined): { id: string; outer?: string; graph: Graph }[] {
  const graphs: [string | undefined, Graph][] = [[undefined, patch], ...Object.entries(patch.subpatches ?? {})];
  return graphs.flatMap(([outer, graph]) =>
    Object.keys(graph.nodes).flatMap((id) =>
      body !== undefined && graph.nodes[id].body === body ? { id, outer, graph } : [],
    ),
  );
}

/** Renames a node. An inlet's id is a port of its subpatch, so the wires outside follow. */
export function renameNode(place: Place, id: string, newId: string): Edit {
  const steps = [edits.renameNode(id, newId)];
  const node = place.graph.nodes[id];
  const isInput = node.type === 'inlet' || node.type === 'carry';
  const isOutput = ['outlet', 'carry', 'collect'].includes(node.type) && portNameOf(newId, node) === newId;
  for (const holder of holdersOf(place, place.body)) {
    const renamed = (address: string): string => (address === `${holder.id}.${id}` ? `${holder.id}.${newId}` : address);
    const follow: Edit['apply'] = (graph) => {
      for (const wire of graph.wires) {
        if (isOutput) wire.from = renamed(wire.from);
        if (isInput) wire.to = renamed(wire.to);
      }
    };
    steps.push(edits.inside(holder.outer, { label: '', apply: follow }));
  }
  return edits.together(`Rename ${id}`, steps);
}
