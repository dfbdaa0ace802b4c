// Edits that put a node among existing wires.
import type { AnyNode } from '../../graph-runtime/declare/node-set.ts';
import type { Port, Ports } from '../../graph-runtime/declare/port.ts';
import { edits, freshName, type Edit } from '../../graph-runtime/document/edits.ts';
import { own, splitAddress, type Wire } from '../../graph-runtime/document/patch.ts';
import { canCarry } from '../../graph-runtime/plan/check-wires.ts';
import { nodeOf } from '../../library/wires.ts';
import { adoptBodies, dropBodiesOf, putNode } from './fragment.ts';
import type { Offer } from './offers.ts';
import { inputAt, outputAt, type Place } from './place.ts';

/** The first port that fits: the one with the preferred name, else a required one, else any. */
export function fittingPort(ports: Ports, other: Port | undefined, preferred?: string): string | undefined {
  const fitting = Object.keys(ports).filter((name) => (other ? canCarry(other, ports[name]) : name === preferred));
  return fitting.find((name) => name === preferred) ?? fitting.find((name) => !ports[name].optional) ?? fitting.at(0);
}

/** An output that follows an input can only send what that input gets. */
function narrowed(outputs: Ports, input: string, sent: Port | undefined): Ports {
  const follow = (port: Port): Port => (sent && port.sameAs === input ? { ...port, types: sent.types } : port);
  return Object.fromEntries(Object.entries(outputs).map(([name, port]) => [name, follow(port)]));
}

/** The ports by which a node would sit in a wire, if it can. */
export function portsInWire(place: Place, wire: Wire, node: AnyNode): { input: string; output: string } | undefined {
  const sent = outputAt(place, wire.from);
  const input = fittingPort(node.inputs, sent);
  const output = input && fittingPort(narrowed(node.outputs, input, sent), inputAt(place, wire.to));
  return input && output ? { input, output } : undefined;
}

export function insertIntoWire(wire: Wire, id: string, ports: { input: string; output: string }): Edit {
  return edits.together(`Insert ${id}`, [
    edits.connect(wire.from, `${id}.${ports.input}`),
    edits.connect(`${id}.${ports.output}`, wire.to),
  ]);
}

/** The wires of a node as they would be with another declaration, and those that would find no port. */
export function wiresAfterReplacing(place: Place, id: string, node: AnyNode): { kept: Wire[]; lost: Wire[] } {
  const [kept, lost]: Wire[][] = [[], []];
  const free = { ...node.inputs };
  let { outputs } = node;
  const keepsName = ({ to }: Wire): number => Number(Object.hasOwn(node.inputs, splitAddress(to)[1]));
  const arriving = place.graph.wires.filter(({ to }) => nodeOf(to) === id);
  for (const wire of arriving.sort((a, b) => keepsName(b) - keepsName(a))) {
    const sent = outputAt(place, wire.from);
    const input = fittingPort(free, sent, splitAddress(wire.to)[1]);
    if (input === undefined) lost.push(wire);
    else {
      kept.push({ from: wire.from, to: `${id}.${input}` });
      outputs = narrowed(outputs, input, sent);
      delete free[input];
    }
  }
  for (const wire of place.graph.wires.filter(({ from }) => nodeOf(from) === id)) {
    const output = fittingPort(outputs, inputAt(place, wire.to), splitAddress(wire.from)[1]);
    if (output === undefined) lost.push(wire);
    else kept.push({ from: `${id}.${output}`, to: wire.to });
  }
  return { kept, lost };
}

/** Puts another node in the place of one, with every wire that fits. A node that was named after its type is renamed. */
export function replaceNode(place: Place, id: string, offer: Offer): { edit: Edit; id: string; lost: Wire[] } {
  const { graph, patch } = place;
  const old = graph.nodes[id];
  const { kept, lost } = wiresAfterReplacing(place, id, offer.declared);
  const { steps, adopt } = adoptBodies(offer.fragment, patch);
  steps.push(putNode(id, adopt(offer.fragment.nodes[offer.name])), dropBodiesOf([old], patch));
  for (const { from, to } of graph.wires) {
    const isAttached = nodeOf(from) === id || nodeOf(to) === id;
    if (isAttached && !kept.some((wire) => wire.to === to)) steps.push(edits.disconnect(to));
  }
  steps.push(...kept.map(({ from, to }) => edits.connect(from, to)));
  for (const [name, targets] of Object.entries(graph.controls ?? {})) {
    const left = targets.filter(
      (target) => nodeOf(target) !== id || own(offer.declared.params, splitAddress(target)[1]),
    );
    if (left.length < targets.length) steps.push(edits.setControl(name, left));
  }
  const isNamedByType = id.replace(/-\d+$/, '') === (old.body ?? old.type) && offer.name !== id;
  const newId = isNamedByType ? freshName(offer.name, graph.nodes) : id;
  return { edit: edits.together(`Replace ${id}`, [...steps, edits.renameNode(id, newId)]), id: newId, lost };
}
