import type { Frame } from '../declare/node.ts';
import { planContext, type Environment, type Step, type Tap } from '../plan/plan.ts';
import { Cells, InlineStep, runAll, type Cell, type NamedCell } from './inline-steps.ts';
import type { Process, Values } from './process.ts';
import type { Profiler } from './profiler.ts';

/** What a delayed input has had. Inside a loop a frame has several runs, and each is given what the same run had. */
class DelayLine {
  readonly late: Cell = { current: undefined, trace: undefined };
  readonly #source: Cell;
  /** A ring, by frame index. */
  readonly #frames: { index: number; count: number; runs: unknown[] }[];

  constructor(source: Cell, frames: number) {
    this.#source = source;
    this.#frames = Array.from({ length: frames + 1 }, () => ({ index: -1, count: 0, runs: [] }));
  }

  recall(index: number): void {
    const { length } = this.#frames;
    const now = this.#frames[index % length];
    const then = this.#frames[(index + 1) % length];
    if (now.index !== index) {
      now.index = index;
      now.count = 0;
    }
    this.late.current = then.index === index + 1 - length && now.count < then.count ? then.runs[now.count] : undefined;
  }

  store(index: number): void {
    const now = this.#frames[index % this.#frames.length];
    now.runs[now.count++] = this.#source.current;
  }
}

/** Sets up the members of a cycle, and gives the function that runs them for one frame. Its ports are named by address. */
export function feedBack(members: readonly Step[], entries: readonly Tap[], environment: Environment): Process {
  const cells = new Cells();
  const lines: DelayLine[] = [];
  const steps = members.map((step) => {
    const { delayed } = step.definition;
    const inputs = cells.read(step.inputs).map(({ name, cell }) => {
      if (name !== delayed?.input) return { name, cell };
      lines.push(new DelayLine(cell, delayed.frames(planContext(step, environment))));
      return { name, cell: lines[lines.length - 1].late };
    });
    return new InlineStep(step, inputs, cells.named(step.outputs), environment);
  });
  const byAddress = (taps: readonly Tap[]): NamedCell[] =>
    cells.named(Object.fromEntries(taps.map((tap) => [tap.address, tap])));
  const entering = byAddress(entries);
  const all = byAddress(members.flatMap((step) => Object.values(step.outputs)));
  const tracing = steps.filter((step) => step.traced.length > 0);
  const isTrace = ({ cell }: NamedCell): boolean => tracing.some((step) => step.traced.includes(cell));
  const traces = { ports: all.filter(isTrace).map(({ name }) => name), areWanted: true };
  // Few of these are ever read, so they are not copied out of their cells.
  const results: Values = {};
  for (const { name, cell } of all) Object.defineProperty(results, name, { get: () => cell.current });

  const process = (inputs: Values, frame: Frame): Values => {
    for (const { name, cell } of entering) cell.current = inputs[name];
    for (const step of tracing) step.setWatched(traces.areWanted);
    for (const line of lines) line.recall(frame.index);
    runAll(steps, frame);
    for (const line of lines) line.store(frame.index);
    return results;
  };
  const profileParts = (profiler: Profiler): void => steps.forEach((step) => step.profile(profiler));
  return Object.assign(process, { profileParts, traces });
}
