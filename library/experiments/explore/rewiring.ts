// One change to one graph of a patch, after which nothing is left lying about.
import type { NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import type { Format } from '../../../graph-runtime/declare/port.ts';
import { freshName } from '../../../graph-runtime/document/edits.ts';
import { own, splitAddress } from '../../../graph-runtime/document/patch.ts';
import type { Graph, Patch, PatchNode, Wire } from '../../../graph-runtime/document/patch.ts';
import { mapValues } from '../../../graph-runtime/plan/plan.ts';
import { nodeOf, sourcesOf } from '../../wires.ts';
import type { Branch } from './stock.ts';
import { tidied } from './tidy.ts';

const sorted = (record: object): string => JSON.stringify(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));

export class Rewiring {
  readonly #patch: Patch;
  readonly #nodeSet: NodeSet;
  readonly #body: string | undefined;
  readonly #graph: Graph;
  readonly #nodes: Record<string, PatchNode>;
  readonly #subpatches: Record<string, Graph>;
  #wires: Wire[];

  /** `body` names the subpatch to change. Without it, that is the top level. */
  constructor(patch: Patch, nodeSet: NodeSet, body?: string) {
    this.#patch = patch;
    this.#nodeSet = nodeSet;
    this.#body = body;
    this.#graph = own(patch.subpatches, body ?? '') ?? patch;
    this.#nodes = { ...this.#graph.nodes };
    this.#subpatches = { ...patch.subpatches };
    this.#wires = [...this.#graph.wires];
  }

  /** Adds a node with its inputs wired, unless just such a node is there. Gives its id. */
  add(id: string, given: PatchNode, sources: Readonly<Record<string, string>>, bodies?: Patch['subpatches']): string {
    const params = Object.keys(given.params ?? {}).length > 0 ? given.params : undefined;
    const node = { ...given, params, body: given.body && this.#addBody(given.body, bodies) };
    const identity = this.#identityOf(node, sources);
    const twin = Object.keys(this.#nodes).find(
      (other) =>
        this.#nodes[other].type === node.type &&
        this.#identityOf(this.#nodes[other], sourcesOf(this.#wires, other)) === identity,
    );
    if (twin !== undefined) return twin;
    const fresh = freshName(id, this.#nodes);
    this.#nodes[fresh] = JSON.parse(JSON.stringify(node)) as PatchNode;
    for (const [port, from] of Object.entries(sources)) this.connect(from, `${fresh}.${port}`);
    return fresh;
  }

  /** Copies a preset's branch to the top level, and gives its output, in step with the stream `clock`. */
  borrow({ patch, plan, preset, output, tap, learned }: Branch, clock: { address: string; format: Format }): string {
    const { sampleRate, hop } = clock.format;
    // A model is trained for its hop. Any other branch can simply be framed alike.
    const framesAlike = !learned && clock.format.timing === 'frames' && tap.format.sampleRate === sampleRate;
    const copy = (address: string): string => {
      const [id, port] = splitAddress(address);
      const { note, ...node } = patch.nodes[id];
      const params = framesAlike && node.type === 'frame' ? { ...node.params, hop } : node.params;
      const isFrontEnd = ['audio', 'frames'].includes(plan.taps.get(address)?.format.type ?? '');
      const origin = isFrontEnd ? undefined : [`From ${preset}.`, note ?? []].flat().join(' ');
      const sources = mapValues(sourcesOf(patch.wires, id), copy);
      return `${this.add(id, { ...node, params, note: origin }, sources, patch.subpatches)}.${port}`;
    };
    const copied = copy(output);
    if (framesAlike || tap.format.timing !== 'frames') return copied;
    return `${this.add('retime', { type: 'retime' }, { in: copied, clock: clock.address })}.out`;
  }

  connect(from: string, to: string): void {
    this.#wires = [...this.#wires.filter((wire) => wire.to !== to), { from, to }];
  }

  /** Those who read `from` before this change read `replacement` instead. */
  redirect(from: string, replacement: string): void {
    const before = new Set(this.#graph.wires);
    this.#wires = this.#wires.map((wire) =>
      wire.from === from && before.has(wire) ? { ...wire, from: replacement } : wire,
    );
  }

  /** The changed patch, less the nodes that the change has left without a reader. */
  result(): Patch {
    const nodes = { ...this.#nodes };
    const wasRead = new Set(this.#graph.wires.map(({ from }) => nodeOf(from)));
    let wires = this.#wires;
    const isOrphan = (id: string): boolean =>
      (wasRead.has(id) || !own(this.#graph.nodes, id)) &&
      !['inlet', 'carry'].includes(nodes[id].type) &&
      !wires.some(({ from }) => nodeOf(from) === id);
    for (let orphan; (orphan = Object.keys(nodes).find(isOrphan)) !== undefined;) {
      const gone = orphan;
      delete nodes[gone];
      wires = wires.filter(({ to }) => nodeOf(to) !== gone);
    }
    const { title, description, controls } = this.#graph;
    const { format, version, $schema } = this.#patch;
    // The old layout has no place for the new nodes, so the editor makes a new one.
    const graph = { title, description, controls, nodes, wires };
    return tidied(
      this.#body === undefined
        ? { $schema, format, version, ...graph, subpatches: this.#subpatches }
        : { ...this.#patch, subpatches: { ...this.#subpatches, [this.#body]: graph } },
      this.#body,
    );
  }

  #identityOf({ type, body, params, bypass }: PatchNode, sources: object): string {
    const defaults = mapValues(this.#nodeSet.nodes.get(type)?.params ?? {}, (spec) => spec.default);
    return JSON.stringify([type, body, bypass ?? false, sorted({ ...defaults, ...params }), sorted(sources)]);
  }

  /** Gives the name under which the patch has this body. */
  #addBody(name: string, bodies: Patch['subpatches']): string {
    const given = own(bodies, name);
    if (!given) return name;
    const nodes = mapValues(given.nodes, (node) =>
      node.body ? { ...node, body: this.#addBody(node.body, bodies) } : node,
    );
    const content = (graph: Graph): string => JSON.stringify([graph.nodes, graph.wires, graph.controls]);
    const body = { ...given, nodes };
    const twin = Object.keys(this.#subpatches).find((other) => content(this.#subpatches[other]) === content(body));
    const kept = twin ?? freshName(name, this.#subpatches);
    this.#subpatches[kept] ??= body;
    return kept;
  }
}
