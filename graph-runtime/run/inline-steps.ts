// Calls the nodes of a loop's body, or of a cycle, one after the other, with a cell in the place of each wire.
import type { Frame } from '../declare/node.ts';
import { runContext, type Environment, type Step, type Tap } from '../plan/plan.ts';
import { noteBody } from './keep-warm.ts';
import { nodeFailure, outputOf } from './node-failure.ts';
import { profiled, type Process, type Traces } from './process.ts';
import type { Profiler } from './profiler.ts';

export interface Cell {
  current: unknown;
  /** In a loop: what it has carried in this frame's iterations. */
  trace?: unknown[];
  /** Something in the same loop or cycle reads it. */
  isRead?: boolean;
}

export interface NamedCell {
  readonly name: string;
  readonly cell: Cell;
}

export class Cells {
  readonly #byAddress = new Map<string, Cell>();

  of({ address }: Tap): Cell {
    const cell = this.#byAddress.get(address) ?? { current: undefined, trace: undefined, isRead: false };
    this.#byAddress.set(address, cell);
    return cell;
  }

  read(taps: Readonly<Record<string, Tap>>): NamedCell[] {
    const named = this.named(taps);
    for (const { cell } of named) cell.isRead = true;
    return named;
  }

  named(taps: Readonly<Record<string, Tap>>): NamedCell[] {
    return Object.entries(taps).map(([name, tap]) => ({ name, cell: this.of(tap) }));
  }
}

export function send(cell: Cell, data: unknown): void {
  cell.current = data;
  cell.trace?.push(data);
}

export class InlineStep {
  readonly #step: Step;
  #process?: Process;
  readonly #inputs: readonly NamedCell[];
  readonly #outputs: readonly NamedCell[];
  readonly #untraced: readonly NamedCell[];
  readonly #traces?: Traces;
  /** The cells of its traces. */
  readonly traced: readonly Cell[];
  /** The record of inputs of a node that does not keep it, and the same in a row: a comparison costs less than a store by name. */
  readonly #reused?: Record<string, unknown>;
  readonly #stored: unknown[];
  /** Absent unless it keeps nothing that it is given. */
  readonly copiers: Process['copiers'];

  constructor(step: Step, inputs: readonly NamedCell[], outputs: readonly NamedCell[], environment: Environment) {
    const process: Process | undefined = step.definition.perFrame?.(runContext(step, environment));
    noteBody(step.definition, this);
    this.#step = step;
    this.#process = process;
    this.#inputs = inputs;
    this.#outputs = outputs;
    this.#traces = process?.traces;
    this.traced = outputs.flatMap(({ name, cell }) => (this.#traces?.ports.includes(name) ? cell : []));
    this.#untraced = outputs.filter(({ cell }) => !this.traced.includes(cell));
    this.#reused =
      process?.borrows || process?.reusesInputs
        ? Object.fromEntries(inputs.map(({ name }) => [name, undefined]))
        : undefined;
    this.copiers = process?.copiers ?? (process?.borrows ? [] : undefined);
    this.#stored = inputs.map(() => undefined);
  }

  /** Says whether somebody outside looks at the streams inside. */
  setWatched(isWatched: boolean): void {
    if (this.#traces) this.#traces.areWanted = isWatched || this.traced.some(({ isRead }) => isRead);
  }

  run(frame: Frame): void {
    const inputs = this.#inputs;
    const outputs = this.#traces?.areWanted ? this.#outputs : this.#untraced;
    const stored = this.#stored;
    const reused = this.#reused;
    const values = reused ?? {};
    try {
      for (let at = 0; at < inputs.length; at++) {
        const data = inputs[at].cell.current;
        if (!reused || data !== stored[at]) values[inputs[at].name] = stored[at] = data;
      }
      const results = this.#process?.(values, frame);
      for (let at = 0; at < outputs.length; at++) send(outputs[at].cell, outputOf(results, outputs[at].name));
    } catch (error) {
      throw nodeFailure(this.#step, error);
    }
  }

  profile(profiler: Profiler): void {
    this.#process &&= profiled(this.#process, this.#step.id, profiler);
  }
}

export function runAll(steps: readonly InlineStep[], frame: Frame): void {
  for (let at = 0; at < steps.length; at++) steps[at].run(frame);
}
