import type { AnyNode, NodeSet } from '../declare/node-set.ts';
import type { ParamValue } from '../declare/param.ts';
import { own, splitAddress, type Graph, type Patch, type PatchNode } from '../document/patch.ts';
import { messageOf, PatchError, type Problem } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { BackWires, delayedInputsOf } from './back-wires.ts';
import { nodeProblem, paramProblems, unknownNodeProblem, withDefaults } from './check-node.ts';
import { checkExpansion, controlProblems, misplacement } from './check-structure.ts';
import { sortNodes, typeNames, wireProblems } from './check-wires.ts';
import { closeCycles } from './close-cycles.ts';
import { bodyOf, describeNode, portNameOf } from './describe-node.ts';
import { mapValues, type Environment, type Plan, type Step, type Tap } from './plan.ts';
import { planLoop } from './plan-loop.ts';
import { planStep, type StepRequest } from './plan-step.ts';

/** A stream that cannot run. The cause is reported where it lies, and not again downstream. */
const BLOCKED = 'blocked';
/** Passes in which the formats on cycles must settle. */
const MOST_PASSES = 12;
/** A patch is planned for each recording, and its cycles mostly settle as they did for the last. */
const settledBefore = new WeakMap<Patch, ReadonlyMap<string, Tap>>();
type Streams = Record<string, Tap | typeof BLOCKED>;

/** What all graphs of one patch share while it is planned. */
interface Planning extends Environment {
  readonly patch: Patch;
  readonly nodeSet: NodeSet;
  readonly problems: Problem[];
  readonly blocked: { id: string; type: string }[];
  readonly backWires: BackWires;
}

/** One graph in its place in the patch. */
interface Scope {
  readonly graph: Graph;
  readonly kind: 'patch' | 'subpatch' | 'loop';
  /** The ids of the nodes that hold it, each followed by a slash. */
  readonly prefix: string;
  /** What is wired to its inlets and carries, by their ids. */
  readonly entries: Streams;
  /** Values for its controls. */
  readonly controls: Readonly<Record<string, ParamValue>>;
  /** The product of the caps of the loops around it; 0 outside any loop. */
  readonly iterations: number;
  /** Where its steps and streams go: to the plan, or to the nearest loop. */
  readonly steps: Step[];
  readonly taps: Map<string, Tap>;
}

/** A node with a known type and valid parameters. */
interface Placed {
  readonly id: string;
  readonly node: PatchNode;
  readonly declared: AnyNode;
}

function allRunning(streams: Streams): streams is Record<string, Tap> {
  return !Object.values(streams).includes(BLOCKED);
}

function nodesWithControlsApplied({ graph, controls }: Scope): Record<string, PatchNode> {
  const nodes = { ...graph.nodes };
  for (const [name, value] of Object.entries(controls)) {
    for (const [id, param] of (own(graph.controls, name) ?? []).map(splitAddress)) {
      if (own(nodes, id)) nodes[id] = { ...nodes[id], params: { ...nodes[id].params, [param]: value } };
    }
  }
  return nodes;
}

/** The streams at a node's inputs. Reports those that are missing, or whose type shows only now. */
function gatherInputs(
  { id, node, declared }: Placed,
  streamAt: (port: string) => Streams[string] | undefined,
  problems: Problem[],
): Streams {
  const inputs: Streams = {};
  for (const [name, port] of Object.entries(declared.inputs)) {
    const stream = streamAt(name);
    const refuse = (fault: string, unwired?: true): void => {
      problems.push(nodeProblem(id, declared.type, `input "${name}" ${fault}`, { port: name, unwired }));
      inputs[name] = BLOCKED;
    };
    const model = port.sameAs === undefined ? undefined : own(inputs, port.sameAs);
    if (stream === undefined) {
      if (!port.optional && !node.bypass) refuse(`needs a wire of type ${typeNames(port)}.`, true);
    } else if (stream !== BLOCKED && !port.types.some((type) => type.name === stream.format.type)) {
      refuse(`takes ${typeNames(port)}, but "${stream.address}" gives ${stream.format.type}.`);
    } else if (stream !== BLOCKED && model && model !== BLOCKED && model.format.type !== stream.format.type) {
      refuse(`gets ${stream.format.type}, but must have the type of "${port.sameAs}", which is ${model.format.type}.`);
    } else {
      inputs[name] = stream;
    }
  }
  return inputs;
}

function bypassed({ id, declared }: Placed, inputs: Record<string, Tap>, problems: Problem[]): Streams {
  const outputs: Streams = {};
  for (const [name, port] of Object.entries(declared.outputs)) {
    const fits = (tap: Tap): boolean => port.types.some((type) => type.name === tap.format.type);
    outputs[name] = own(inputs, port.sameAs ?? name) ?? Object.values(inputs).find(fits) ?? BLOCKED;
    if (outputs[name] !== BLOCKED && fits(outputs[name])) continue;
    outputs[name] = BLOCKED;
    const fault = `it is bypassed, and has no input of type ${typeNames(port)} to pass to "${name}".`;
    problems.push(nodeProblem(id, declared.type, fault, { unwired: true }));
  }
  return outputs;
}

function addStep(step: Step, scope: Scope): Streams {
  scope.steps.push(step);
  for (const tap of Object.values(step.outputs)) scope.taps.set(tap.address, tap);
  return step.outputs;
}

function planLoopNode(request: StepRequest, body: Graph, inputs: Streams, outer: Scope, planning: Planning): Streams {
  const iterations = Math.max(1, outer.iterations) * (request.params.maxIterations as number);
  if (iterations > LIMITS.iterations) {
    throw new Error(
      `with the loops around it, its body could run ${iterations} times a frame; the limit is ${LIMITS.iterations}`,
    );
  }
  const prefix = `${request.id}/`;
  const entries = mapValues(inputs, (stream, name) => {
    const port = body.nodes[name].type === 'carry' ? 'current' : 'out';
    return stream === BLOCKED ? stream : { ...stream, address: `${prefix}${name}.${port}`, step: prefix + name };
  });
  const inner = { steps: [], taps: new Map<string, Tap>(), iterations };
  const controls = { ...request.params };
  delete controls.maxIterations;
  const reached = planGraph({ graph: body, kind: 'loop', prefix, entries, controls, ...inner }, planning);
  const { steps, renew } = closeCycles(inner.steps, planning, planning.problems);
  const exits = mapValues(reached, (stream) => (stream !== BLOCKED && renew(stream)) || BLOCKED);
  if (!allRunning(entries) || !allRunning(exits)) return {};

  const exitsOf = (type: string): Record<string, Tap> =>
    Object.fromEntries(Object.entries(exits).filter(([id]) => body.nodes[id].type === type));
  const carries = exitsOf('carry');
  for (const [name, { format }] of Object.entries(carries)) {
    const first = own(entries, name)?.format.type;
    if (format.type !== first) throw new Error(`carry "${name}" starts as ${first}, but goes on as ${format.type}`);
  }
  const conditions = Object.values(exitsOf('while'));
  const step = planLoop(request, { steps, entries, carries, collects: exitsOf('collect'), conditions }, planning);
  for (const [address, tap] of inner.taps) if (renew(tap)) outer.taps.set(address, step.outputs[tap.address]);
  return addStep(step, outer);
}

/** Gives the streams at a node's outputs. One that is left out cannot run. */
function planNode(placed: Placed, wired: Streams, scope: Scope, planning: Planning): Streams {
  const { id, node, declared } = placed;
  const known = Object.values(wired).filter((stream) => stream !== BLOCKED);
  const inputs = mapValues(wired, (stream, name) =>
    stream === BLOCKED && node.type !== 'subpatch'
      ? (planning.backWires.guess(declared, name, known) ?? stream)
      : stream,
  );
  const running = allRunning(inputs) ? inputs : undefined;
  if (!running) planning.blocked.push({ id, type: node.type });
  if (node.bypass) return running ? bypassed(placed, running, planning.problems) : {};

  const body = bodyOf(node, planning.patch);
  if (body && node.type === 'subpatch') {
    const controls = node.params ?? {};
    const exits = planGraph(
      { ...scope, graph: body, kind: 'subpatch', prefix: `${id}/`, entries: inputs, controls },
      planning,
    );
    return Object.fromEntries(
      Object.entries(exits).map(([exit, stream]) => [portNameOf(exit, body.nodes[exit]), stream]),
    );
  }
  if (body) {
    const params = { maxIterations: declared.params.maxIterations.default, ...node.params };
    return planLoopNode({ id, definition: declared, params, inputs: running ?? {} }, body, inputs, scope, planning);
  }
  const definition = planning.nodeSet.nodes.get(node.type);
  if (!definition || !running) return {};
  const step = planStep({ id, definition, params: withDefaults(declared, node.params), inputs: running }, planning);
  if (scope.iterations > 0 && (!definition.perFrame || definition.neighbours)) {
    throw new Error('it works across frames, so it cannot stand inside a loop');
  }
  return addStep(step, scope);
}

/** Plans a graph's nodes, and gives the streams that reach its outlets, carries, collects and conditions, by their ids. */
function planGraph(scope: Scope, planning: Planning): Streams {
  const { graph, prefix } = scope;
  const { patch, nodeSet, problems, backWires } = planning;
  const nodes = nodesWithControlsApplied(scope);
  const declarations = new Map(Object.entries(nodes).map(([id, node]) => [id, describeNode(node, patch, nodeSet)]));
  const { order, cycles, closing } = sortNodes(graph, delayedInputsOf(graph, patch, nodeSet));
  const faultyWires = wireProblems(graph, declarations, prefix);
  for (const problem of [...faultyWires, ...controlProblems(graph, declarations, prefix)]) problems.push(problem);
  for (const cycle of cycles) {
    const message = `These wires form a cycle: ${cycle.map((id) => prefix + id).join(' → ')}.`;
    const advice = 'Put a delay node in it to feed back the last frame, or iterate within a frame with a loop node.';
    problems.push({ message: `${message} ${advice}`, node: prefix + cycle[0] });
  }

  const miswired = new Set(faultyWires.map(({ node }) => node));
  const sourceOf = new Map(graph.wires.map(({ from, to }) => [to, from]));
  const sent = new Map<string, Streams[string] | undefined>();
  const inputsOf = (name: string, placed: Placed): Streams => {
    const streamAt = (port: string): Streams[string] | undefined => {
      const from = sourceOf.get(`${name}.${port}`);
      if (miswired.has(placed.id)) return BLOCKED;
      if (closing.has(`${name}.${port}`)) return backWires.streamAt(`${placed.id}.${port}`) ?? BLOCKED;
      return from === undefined ? undefined : sent.has(from) ? sent.get(from) : BLOCKED;
    };
    return gatherInputs(placed, streamAt, problems);
  };

  const exits: [name: string, placed: Placed][] = [];
  const outlets: Streams = {};
  for (const name of order) {
    const [id, node, declared] = [prefix + name, nodes[name], declarations.get(name)];
    if (!declared) {
      problems.push(unknownNodeProblem(id, node, patch, nodeSet));
      continue;
    }
    const placed = { id, node, declared };
    const isExit = ['outlet', 'carry', 'collect', 'while'].includes(node.type);
    const faults = [...paramProblems(id, declared, node.params), ...misplacement(id, node.type, scope.kind)];
    problems.push(...faults);
    if (isExit) outlets[name] = BLOCKED;
    if (faults.length > 0) continue;
    if (isExit) exits.push([name, { ...placed, node: { type: node.type } }]);

    const send = (port: string, stream: Streams[string] | undefined): void => {
      sent.set(`${name}.${port}`, stream);
      if (stream && stream !== BLOCKED) scope.taps.set(`${id}.${port}`, stream);
    };
    if (node.type === 'inlet' || node.type === 'carry') {
      send(Object.keys(declared.outputs)[0], own(scope.entries, name));
    } else if (!isExit) {
      try {
        const outputs = planNode(placed, inputsOf(name, placed), scope, planning);
        for (const port of Object.keys(declared.outputs)) send(port, own(outputs, port) ?? BLOCKED);
      } catch (error) {
        if (error instanceof PatchError) problems.push(...error.problems);
        else problems.push(nodeProblem(id, node.type, messageOf(error).replace(/\.?$/, '.')));
      }
    }
  }
  for (const [name, placed] of exits) [outlets[name]] = Object.values(inputsOf(name, placed));
  for (const input of closing) {
    const stream = sent.get(sourceOf.get(input) ?? '');
    if (stream && stream !== BLOCKED) backWires.found.set(prefix + input, stream);
  }
  return outlets;
}

function planOnce(patch: Patch, nodeSet: NodeSet, environment: Environment, backWires: BackWires): Plan {
  const problems = checkExpansion(patch);
  const found = { steps: [], taps: new Map<string, Tap>() };
  const blocked: Planning['blocked'] = [];
  if (problems.length === 0) {
    const top = { graph: patch, kind: 'patch', prefix: '', entries: {}, controls: {}, iterations: 0 } as const;
    planGraph({ ...top, ...found }, { patch, nodeSet, ...environment, problems, blocked, backWires });
  }
  const { steps, renew } = closeCycles(found.steps, environment, problems);
  const taps = new Map<string, Tap>();
  for (const [address, tap] of found.taps) {
    const renewed = renew(tap);
    if (renewed) taps.set(address, renewed);
  }
  return { steps, taps, problems: [...problems, ...repeatedUniqueNodes(found.steps)], blocked, ...environment };
}

/** Checks a patch and works out every stream's format, before any audio runs. It reports problems and never throws. */
export function planPatch(patch: Patch, nodeSet: NodeSet, environment: Partial<Environment> = {}): Plan {
  const { bindings = {}, live = false } = environment;
  const faults: Problem[] = [];
  let backWires = new BackWires(settledBefore.get(patch));
  const pass = (): Plan => {
    const plan = planOnce(patch, nodeSet, { bindings, live }, backWires);
    // A fault that shows only once a cycle's formats are known is the reason why the next pass knows none.
    if (plan.problems.length > 0 && (backWires.unknown.size === 0 || faults.length === 0)) {
      faults.splice(0, faults.length, ...plan.problems);
    }
    return plan;
  };
  for (let count = 0; count < MOST_PASSES; count++) {
    const plan = pass();
    if (backWires.isSettled && backWires.unknown.size === 0) {
      if (backWires.found.size > 0) settledBefore.set(patch, backWires.found);
      return plan;
    }
    if (backWires.isSettled) break;
    backWires = new BackWires(backWires.found);
  }

  // Some cycle cannot run. The rest of the patch still can, but not on guesses.
  let plan: Plan;
  do {
    backWires = new BackWires(backWires.confirmed, false);
    plan = planOnce(patch, nodeSet, { bindings, live }, backWires);
  } while (!backWires.isSettled);
  const problems = [...new Map([...plan.problems, ...faults].map((problem) => [problem.message, problem])).values()];
  return { ...plan, problems: problems.length > 0 ? problems : [...backWires.unknown].map(unknownFormatProblem) };
}

function unknownFormatProblem(input: string): Problem {
  const [node, port] = splitAddress(input);
  const fault = 'nothing shows what its cycle carries. Wire a stream of that kind to the input "start" of the delay.';
  return { message: `Node "${node}": ${fault}`, node, port };
}

function repeatedUniqueNodes(steps: readonly Step[]): Problem[] {
  const unique = steps.filter((step) => step.definition.unique);
  return unique.flatMap(({ id, definition }) => {
    const first = unique.find((other) => other.definition === definition)?.id;
    return first === id ? [] : [nodeProblem(id, definition.type, `a patch may have only one, and "${first}" is one.`)];
  });
}
