// Wires that run back to a delay. Their formats are needed before their senders are planned, so a patch that has any is
// planned again until they settle: first from guesses, then from what the pass before found.
import type { AnyNode, NodeSet } from '../declare/node-set.ts';
import { own, splitAddress, type Graph, type Patch } from '../document/patch.ts';
import { LIMITS } from '../limits.ts';
import { bodyOf } from './describe-node.ts';
import { hashOf } from './hash.ts';
import type { Tap } from './plan.ts';

/** Tells whether nothing that a node sends in a frame depends on what one of its inputs has in that frame. */
export type IsDelayed = (input: string) => boolean;

/** The nodes that a wire from this one reaches, itself included, but for wires into inputs that are `skipped`. */
export function reachedFrom(start: string, { wires }: Graph, skipped: (input: string) => boolean): Set<string> {
  const reached = new Set([start]);
  for (const id of reached) {
    for (const { from, to } of wires) {
      if (from.startsWith(id) && splitAddress(from)[0] === id && !skipped(to)) reached.add(splitAddress(to)[0]);
    }
  }
  return reached;
}

/** The delayed inputs of a graph's nodes: that of a delay, and those of subpatches that reach outlets only through one. */
export function delayedInputsOf(graph: Graph, patch: Patch, nodeSet: NodeSet): IsDelayed {
  const hasDelay = ({ nodes }: Graph): boolean =>
    Object.values(nodes).some(({ type }) => nodeSet.nodes.get(type)?.delayed);
  if (![graph, ...Object.values(patch.subpatches ?? {})].some(hasDelay)) return () => false;
  const known = new Map<string, boolean>();
  const isDelayed = (within: Graph, input: string, depth: number): boolean => {
    const [id, name] = splitAddress(input);
    const node = own(within.nodes, id);
    if (!node || node.bypass || depth > LIMITS.nesting) return false;
    const body = node.type === 'subpatch' ? bodyOf(node, patch) : undefined;
    if (!body) return nodeSet.nodes.get(node.type)?.delayed?.input === name;
    const key = `${node.body}.${name}`;
    if (!known.has(key)) {
      known.set(key, false);
      const reachesOutlet = (skipped: IsDelayed): boolean =>
        [...reachedFrom(name, body, skipped)].some((inner) => own(body.nodes, inner)?.type === 'outlet');
      known.set(key, reachesOutlet(() => false) && !reachesOutlet((to) => isDelayed(body, to, depth + 1)));
    }
    return known.get(key) === true;
  };
  return (input) => isDelayed(graph, input, 0);
}

/** What one pass knows of the wires that run back. They are named by the inputs at which they end. */
export class BackWires {
  readonly #assumed: ReadonlyMap<string, Tap>;
  readonly #mayGuess: boolean;
  readonly found = new Map<string, Tap>();
  readonly unknown = new Set<string>();

  constructor(assumed: ReadonlyMap<string, Tap> = new Map(), mayGuess: boolean = true) {
    this.#assumed = assumed;
    this.#mayGuess = mayGuess;
  }

  streamAt(input: string): Tap | undefined {
    const tap = this.#assumed.get(input);
    if (!tap) this.unknown.add(input);
    return tap && { ...tap, key: 'fed back', latency: 0, depth: 0 };
  }

  /** A stand-in for a node's unknown input: most nodes that join two streams take the same type at both. */
  guess(declared: AnyNode, name: string, others: readonly Tap[]): Tap | undefined {
    if (!this.#mayGuess || this.unknown.size === 0) return undefined;
    const { types } = declared.inputs[name];
    const framed = others.filter(({ format }) => format.timing === 'frames');
    const alike = framed.find(({ format }) => types.some((type) => type.name === format.type));
    const plain = types.find(({ fields }) => fields.length === 0);
    if (alike || !plain || framed.length === 0) return alike;
    const { timing, sampleRate, hop } = framed[0].format;
    return { ...framed[0], format: { type: plain.name, timing, sampleRate, hop } };
  }

  /** What the pass both assumed and found. */
  get confirmed(): Map<string, Tap> {
    const summary = (tap?: Tap): string => hashOf([tap?.address ?? '', tap?.format ?? '']);
    return new Map([...this.#assumed].filter(([input, tap]) => summary(tap) === summary(this.found.get(input))));
  }

  /** Another pass would go the same way. */
  get isSettled(): boolean {
    const { size } = this.confirmed;
    return size === this.#assumed.size && (size === this.found.size || !this.#mayGuess);
  }
}
