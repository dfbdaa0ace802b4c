import { edits, freshName, type Edit } from '../../graph-runtime/document/edits.ts';
import { own, splitAddress, type PatchNode, type Wire } from '../../graph-runtime/document/patch.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { misplacement } from '../../graph-runtime/plan/check-structure.ts';
import { nodeOf } from '../../library/wires.ts';
import { pick, putNode } from './fragment.ts';
import { outputAt, sortedAt, type Place } from './place.ts';

/** Moves nodes into a new subpatch, with an inlet or outlet for each stream that crosses its edge. */
export function groupNodes(place: Place, selected: readonly string[]): { edit: Edit; id: string } {
  const { graph, patch } = place;
  // Inlets and their like are the ports of the graph that they stand in, so they stay there.
  const ids = selected.filter((id) => misplacement(id, graph.nodes[id].type, 'patch').length === 0);
  if (ids.length === 0) throw new InputError('Select the nodes that should go into the subpatch.');
  const inside = (address: string): boolean => ids.includes(nodeOf(address));
  const id = freshName('group', { ...graph.nodes, ...patch.subpatches });
  const nodes: Record<string, PatchNode> = pick(graph.nodes, ids);
  const inner = graph.wires.filter(({ from, to }) => inside(from) && inside(to));
  const outer: Wire[] = [];

  const boundaries = new Map<string, string>();
  for (const { from, to } of graph.wires.filter((wire) => inside(wire.from) !== inside(wire.to))) {
    const leaves = inside(from);
    let name = boundaries.get(from);
    if (name === undefined) {
      const port = splitAddress(from)[1];
      name = freshName(own(nodes, port) ? `${port}-${leaves ? 'out' : 'in'}` : port, nodes);
      const types = outputAt(place, from)?.types;
      nodes[name] = {
        type: leaves ? 'outlet' : 'inlet',
        ...(types?.length === 1 && { params: { type: types[0].name } }),
      };
      boundaries.set(from, name);
      if (leaves) inner.push({ from, to: `${name}.in` });
      else outer.push({ from, to: `${id}.${name}` });
    }
    if (leaves) outer.push({ from: `${id}.${name}`, to });
    else inner.push({ from: `${name}.out`, to });
  }

  const rest = { nodes: { ...graph.nodes, [id]: { type: 'subpatch', body: id } } };
  const grouped = { ...patch, subpatches: { ...patch.subpatches, [id]: { nodes, wires: inner } } };
  const wires = [...graph.wires.filter(({ from, to }) => !inside(from) && !inside(to)), ...outer];
  const cycle = sortedAt({ ...place, patch: grouped }, { ...rest, wires }).cycles.find((members) =>
    members.includes(id),
  );
  if (cycle) {
    const between = cycle.filter((member) => member !== id).join(', ');
    throw new InputError(`A wire leaves the selection and comes back through ${between}. Select that too.`);
  }

  // A control reaches into the subpatch through one of the same name.
  const exposed = Object.entries(graph.controls ?? {}).filter(([, targets]) => targets.some(inside));
  const controls = Object.fromEntries(exposed.map(([name, targets]) => [name, targets.filter(inside)]));
  const steps = [
    edits.setSubpatch(id, { ...(exposed.length > 0 && { controls }), nodes, wires: inner }),
    putNode(id, { type: 'subpatch', body: id }),
    ...exposed.map(([name, targets]) => edits.setControl(name, [...targets, `${id}.${name}`])),
    ...ids.map((member) => edits.removeNode(member)),
    ...outer.map(({ from, to }) => edits.connect(from, to)),
  ];
  return { edit: edits.together('Make a subpatch', steps), id };
}
