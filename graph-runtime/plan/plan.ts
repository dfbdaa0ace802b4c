import type { Bindings, NodeDefinition, PlanContext, RunContext } from '../declare/node.ts';
import type { ParamValue } from '../declare/param.ts';
import type { Format } from '../declare/port.ts';
import { PatchError, type Problem } from '../errors.ts';

/** A stream that a step sends. */
export interface Tap {
  /** `node.port`, behind the ids of the subpatches that hold the node: `outer/inner.port`. */
  readonly address: string;
  /** The id of the step that sends it. */
  readonly step: string;
  readonly format: Format;
  /** Seconds of input needed beyond a packet's own time, along the slowest path. */
  readonly latency: number;
  /** Equal for two streams if all nodes and parameters upstream are equal: a key for caches of one recording. */
  readonly key: string;
  /** The number of nodes on the longest path that ends here. */
  readonly depth: number;
  /** How many loops it lies in. For each, its data is wrapped in an array with an entry for each iteration. */
  readonly loopDepth: number;
}

/** A node that is ready to run. Subpatches are expanded into their steps; a loop is one step, and so is a cycle. */
export interface Step {
  readonly id: string;
  readonly definition: NodeDefinition;
  /** Every parameter, defaults included. */
  readonly params: Readonly<Record<string, ParamValue>>;
  /** Unwired optional inputs are absent. */
  readonly inputs: Readonly<Record<string, Tap>>;
  readonly outputs: Readonly<Record<string, Tap>>;
  /** Seconds that this step adds to the latency. */
  readonly lookAhead: number;
  /** Equal for two steps that behave alike on the same input, whatever lies upstream. */
  readonly setupKey: string;
  /** Of a cycle: its nodes. The step has the id of a delay among them, and its ports are named by their addresses. */
  readonly members?: readonly Step[];
  /** It holds a delay, so what it sends may depend on every frame from the first. */
  readonly feedsBack?: boolean;
}

export interface Environment {
  readonly bindings: Bindings;
  readonly live: boolean;
}

/** A checked patch. Nodes with a problem, and those downstream of them, have no step. */
export interface Plan extends Environment {
  /** Each comes after those that feed it. */
  readonly steps: readonly Step[];
  /** Every output that can run, by address. That of a subpatch or a bypassed node leads to the stream behind it. */
  readonly taps: ReadonlyMap<string, Tap>;
  readonly problems: readonly Problem[];
  /** The nodes that cannot run because an input is missing, whether the problem is their own or lies upstream. */
  readonly blocked: readonly { readonly id: string; readonly type: string }[];
}

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  convert: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value, key)]));
}

export function planContext(
  { id, definition, params, inputs }: Pick<Step, 'id' | 'definition' | 'params' | 'inputs'>,
  { bindings, live }: Environment,
): PlanContext {
  const reject = (name: string, fault: string): never => {
    const isParam = Object.hasOwn(params, name);
    const message = `Node "${id}" (${definition.type}): ${isParam ? 'parameter' : 'input'} "${name}" ${fault}`;
    throw new PatchError([{ message, node: id, ...(isParam ? { param: name } : { port: name }) }]);
  };
  return { params, formats: mapValues(inputs, (tap) => tap.format), bindings, live, reject };
}

export function runContext(step: Step, environment: Environment): RunContext {
  return { ...planContext(step, environment), outputFormats: mapValues(step.outputs, (tap) => tap.format) };
}

/** A step for each node outside loops, also for those in a cycle. */
export function nodeSteps({ steps }: Pick<Plan, 'steps'>): Step[] {
  return steps.flatMap((step) => step.members ?? step);
}

/** The steps, in order, that it takes to get these streams. Streams for which `isKnown` holds need no step. */
export function stepsBehind(
  steps: readonly Step[],
  taps: Iterable<Tap>,
  isKnown: (tap: Tap) => boolean = () => false,
): Step[] {
  const needed = new Set<string>();
  const require = (tap: Tap): void => void (isKnown(tap) || needed.add(tap.step));
  for (const tap of taps) require(tap);
  for (const step of steps.toReversed()) if (needed.has(step.id)) Object.values(step.inputs).forEach(require);
  return steps.filter((step) => needed.has(step.id));
}

/** The steps that cause a stream's latency: those with look-ahead on its slowest path, from the source on. */
export function latencyCauses(plan: Plan, tap: Tap): Step[] {
  const step = plan.steps.find(({ id }) => id === tap.step);
  if (!step) return [];
  const [slowest] = Object.values(step.inputs).sort((a, b) => b.latency - a.latency);
  return [...(slowest ? latencyCauses(plan, slowest) : []), ...(step.lookAhead > 0 ? [step] : [])];
}
