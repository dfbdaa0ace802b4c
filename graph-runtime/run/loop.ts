import type { Frame } from '../declare/node.ts';
import { stepsBehind, type Environment, type Step, type Tap } from '../plan/plan.ts';
import { Cells, InlineStep, runAll, send, type Cell, type NamedCell } from './inline-steps.ts';
import type { Process, Values } from './process.ts';
import type { Profiler } from './profiler.ts';
import type { Copier } from './recycling.ts';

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

function holds({ current }: Cell): boolean {
  return Array.isArray(current) ? current.length > 0 : Boolean(current);
}

/** Frees the copies of a frame, but for those that the loop hands on: as they are, or in a record such as semitones. */
function release(copiers: readonly Copier[], results: readonly unknown[]): void {
  const leaving = [...results];
  for (const result of results) {
    if (typeof result !== 'object' || ArrayBuffer.isView(result)) continue;
    for (const field in result) leaving.push((result as Values)[field]);
  }
  for (const copier of copiers) copier.release(leaving);
}

/** Sets up a loop's body, and gives the function that iterates it within one frame. `watched` are all its streams. */
export function iterate(
  body: LoopBody,
  watched: readonly Tap[],
  maxIterations: number,
  environment: Environment,
): Process {
  const cells = new Cells();
  const named = (taps: Readonly<Record<string, Tap>>): NamedCell[] => cells.named(taps);
  const setUp = (step: Step): InlineStep =>
    new InlineStep(step, cells.read(step.inputs), named(step.outputs), environment);
  // Only what the conditions need runs before they are tested.
  const deciding = stepsBehind(body.steps, body.conditions);
  const beforeTest = deciding.map(setUp);
  const afterTest = body.steps.filter((step) => !deciding.includes(step)).map(setUp);
  const [entries, carries, collects] = [named(body.entries), cells.read(body.carries), cells.read(body.collects)];
  const entryOf = (name: string): number => entries.findIndex((entry) => entry.name === name);
  const carried = carries.map(({ name, cell }) => ({ name, cell, entry: entryOf(name) }));
  const conditions = body.conditions.map((tap) => cells.read({ tap })[0].cell);
  const traced = named(Object.fromEntries(watched.map((tap) => [tap.address, tap])));
  const traces = { ports: traced.map(({ name }) => name), areWanted: true };
  const steps = [...beforeTest, ...afterTest];
  const tracing = steps.filter((step) => step.traced.length > 0);
  const copiers = steps.every((step) => step.copiers) ? steps.flatMap((step) => step.copiers ?? []) : [];
  // Nobody keeps the record of results, and one with computed keys is slow to build.
  const values: Record<string, unknown> = {};
  let wereWanted = false;

  const process = (inputs: Values, frame: Frame): Values => {
    const entering = entries.map(({ name }) => inputs[name]);
    const collected = collects.map((): unknown[] => []);
    if (traces.areWanted || wereWanted) for (const { cell } of traced) cell.trace = traces.areWanted ? [] : undefined;
    wereWanted = traces.areWanted;
    for (const step of tracing) step.setWatched(traces.areWanted);
    for (const copier of copiers) copier.reuses = !traces.areWanted;
    for (let iteration = 0; iteration < maxIterations; iteration++) {
      for (let at = 0; at < entries.length; at++) send(entries[at].cell, entering[at]);
      runAll(beforeTest, frame);
      if (!conditions.every(holds)) break;
      runAll(afterTest, frame);
      for (let at = 0; at < collects.length; at++) {
        for (const item of collects[at].cell.current as unknown[]) collected[at].push(item);
      }
      for (const { entry, cell } of carried) entering[entry] = cell.current;
    }
    if (copiers.length > 0) release(copiers, entering);
    for (const { name, entry } of carried) values[name] = entering[entry];
    for (let at = 0; at < collects.length; at++) values[collects[at].name] = collected[at];
    if (traces.areWanted) for (const { name, cell } of traced) values[name] = cell.trace;
    return values;
  };
  const profileParts = (profiler: Profiler): void => {
    for (const step of steps) step.profile(profiler);
  };
  return Object.assign(process, { profileParts, traces, reusesInputs: true });
}
