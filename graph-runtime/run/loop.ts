import type { Frame } from '../declare/node.ts';
import { mapValues, runContext, stepsBehind, type Environment, type Step, type Tap } from '../plan/plan.ts';
import { nodeFailure, outputOf } from './node-failure.ts';

/** A loop's planned body. The records are keyed by the ids of its boundary nodes. */
export interface LoopBody {
  readonly steps: readonly Step[];
  /** The streams that its inlets and carries send. */
  readonly entries: Readonly<Record<string, Tap>>;
  /** The streams that reach its carries, collects and `while` nodes. */
  readonly carries: Readonly<Record<string, Tap>>;
  readonly collects: Readonly<Record<string, Tap>>;
  readonly conditions: readonly Tap[];
}

type Values = Readonly<Record<string, unknown>>;

function holds(condition: unknown): boolean {
  return Array.isArray(condition) ? condition.length > 0 : Boolean(condition);
}

/** Sets up a loop's body, and gives the function that iterates it within one frame. */
export function iterate(
  body: LoopBody,
  watched: readonly Tap[],
  maxIterations: number,
  environment: Environment,
): (inputs: Values, frame: Frame) => Values {
  const current = new Map<string, unknown>();
  let traces = new Map<string, unknown[]>();
  const send = (address: string, data: unknown): void => {
    current.set(address, data);
    traces.get(address)?.push(data);
  };

  const setUp = (step: Step): ((frame: Frame) => void) => {
    const process = step.definition.perFrame?.(runContext(step, environment));
    const [inputs, outputs] = [Object.entries(step.inputs), Object.entries(step.outputs)];
    return (frame) => {
      try {
        const values: Record<string, unknown> = {};
        for (const [name, tap] of inputs) values[name] = current.get(tap.address);
        const results = process?.(values, frame);
        for (const [name, tap] of outputs) send(tap.address, outputOf(results, name));
      } catch (error) {
        throw nodeFailure(step, error);
      }
    };
  };
  // Only what the conditions need runs before they are tested.
  const deciding = stepsBehind(body.steps, body.conditions);
  const beforeTest = deciding.map(setUp);
  const afterTest = body.steps.filter((step) => !deciding.includes(step)).map(setUp);
  const [entries, carries, collects] = [body.entries, body.carries, body.collects].map((taps) => Object.entries(taps));

  return (inputs, frame) => {
    const values = { ...inputs };
    const collected = mapValues(body.collects, (): unknown[] => []);
    traces = new Map(watched.map(({ address }) => [address, []]));
    for (let iteration = 0; iteration < maxIterations; iteration++) {
      for (const [name, tap] of entries) send(tap.address, values[name]);
      for (const run of beforeTest) run(frame);
      if (!body.conditions.every(({ address }) => holds(current.get(address)))) break;
      for (const run of afterTest) run(frame);
      for (const [name, tap] of collects) collected[name].push(...(current.get(tap.address) as unknown[]));
      for (const [name, tap] of carries) values[name] = current.get(tap.address);
    }
    const results = Object.assign(values, collected);
    for (const [address, trace] of traces) results[address] = trace;
    return results;
  };
}
