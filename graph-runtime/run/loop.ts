import type { Frame } from '../declare/node.ts';
import { runContext, stepsBehind, type Environment, type Step, type Tap } from '../plan/plan.ts';
import { nodeFailure, outputOf } from './node-failure.ts';
import { profiled, type Process, type Values } from './process.ts';
import type { Profiler } from './profiler.ts';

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

/** A wire in the body. */
interface Cell {
  current: unknown;
  /** What it has carried in this frame's iterations. */
  trace?: unknown[];
}

interface NamedCell {
  readonly name: string;
  readonly cell: Cell;
}

interface RunningStep {
  readonly step: Step;
  process?: Process;
  readonly inputs: readonly NamedCell[];
  readonly outputs: readonly NamedCell[];
  /** The record of inputs of a node that borrows it. */
  readonly reused?: Record<string, unknown>;
}

function holds({ current }: Cell): boolean {
  return Array.isArray(current) ? current.length > 0 : Boolean(current);
}

function send(cell: Cell, data: unknown): void {
  cell.current = data;
  cell.trace?.push(data);
}

function runSteps(steps: readonly RunningStep[], frame: Frame): void {
  for (const { step, process, inputs, outputs, reused } of steps) {
    try {
      const values = reused ?? {};
      for (const { name, cell } of inputs) values[name] = cell.current;
      const results = process?.(values, frame);
      for (const { name, cell } of outputs) send(cell, outputOf(results, name));
    } catch (error) {
      throw nodeFailure(step, error);
    }
  }
}

/** Sets up a loop's body, and gives the function that iterates it within one frame. `watched` are all its streams. */
export function iterate(
  body: LoopBody,
  watched: readonly Tap[],
  maxIterations: number,
  environment: Environment,
): Process {
  const cells = new Map<string, Cell>();
  const cellOf = ({ address }: Tap): Cell => {
    const cell = cells.get(address) ?? { current: undefined, trace: undefined };
    cells.set(address, cell);
    return cell;
  };
  const named = (taps: Readonly<Record<string, Tap>>): NamedCell[] =>
    Object.entries(taps).map(([name, tap]) => ({ name, cell: cellOf(tap) }));
  const setUp = (step: Step): RunningStep => {
    const process: Process | undefined = step.definition.perFrame?.(runContext(step, environment));
    return {
      step,
      process,
      inputs: named(step.inputs),
      outputs: named(step.outputs),
      reused: process?.borrows ? {} : undefined,
    };
  };
  // Only what the conditions need runs before they are tested.
  const deciding = stepsBehind(body.steps, body.conditions);
  const beforeTest = deciding.map(setUp);
  const afterTest = body.steps.filter((step) => !deciding.includes(step)).map(setUp);
  const [entries, carries, collects] = [body.entries, body.carries, body.collects].map(named);
  const entryOf = (name: string): number => entries.findIndex((entry) => entry.name === name);
  const carried = carries.map(({ name, cell }) => ({ name, cell, entry: entryOf(name) }));
  const conditions = body.conditions.map(cellOf);
  const traced = named(Object.fromEntries(watched.map((tap) => [tap.address, tap])));
  const traces = { ports: traced.map(({ name }) => name), areWanted: true };

  const process = (inputs: Values, frame: Frame): Values => {
    const entering = entries.map(({ name }) => inputs[name]);
    const collected = collects.map((): unknown[] => []);
    for (const { cell } of traced) cell.trace = traces.areWanted ? [] : undefined;
    for (let iteration = 0; iteration < maxIterations; iteration++) {
      for (let at = 0; at < entries.length; at++) send(entries[at].cell, entering[at]);
      runSteps(beforeTest, frame);
      if (!conditions.every(holds)) break;
      runSteps(afterTest, frame);
      for (let at = 0; at < collects.length; at++) {
        for (const item of collects[at].cell.current as unknown[]) collected[at].push(item);
      }
      for (const { entry, cell } of carried) entering[entry] = cell.current;
    }
    const values: Record<string, unknown> = {};
    for (const { name, entry } of carried) values[name] = entering[entry];
    for (let at = 0; at < collects.length; at++) values[collects[at].name] = collected[at];
    if (traces.areWanted) for (const { name, cell } of traced) values[name] = cell.trace;
    return values;
  };
  const profileParts = (profiler: Profiler): void => {
    for (const running of [...beforeTest, ...afterTest]) {
      running.process &&= profiled(running.process, running.step.id, profiler);
    }
  };
  return Object.assign(process, { profileParts, traces });
}
