import type { Frame, RunContext, Stepper } from '../declare/node.ts';
import { timeOf, type Clock } from '../declare/port.ts';
import type { Step } from '../plan/plan.ts';
import { clockOf } from '../plan/plan-step.ts';
import type { Outlet } from './channel.ts';
import type { JoinTarget } from './join.ts';
import { noteBody } from './keep-warm.ts';
import { outputOf } from './node-failure.ts';
import { profiled, sendHeard, sendResults, type Process, type Values } from './process.ts';
import type { Profiler } from './profiler.ts';
import type { Borrower } from './recycling.ts';
import { createStepper } from './steppers.ts';

/** Hears how a node ends. */
export interface NodeListener {
  complete(): void;
  error(error: unknown): void;
}

/** A frame with no neighbours. Few bodies ask for them, so that function is made only on demand. */
class LoneFrame implements Frame {
  declare readonly index: number;
  declare readonly time: number;
  declare readonly inputs: Values;

  constructor(index: number, time: number, inputs: Values) {
    this.index = index;
    this.time = time;
    this.inputs = inputs;
  }

  get neighbour(): Frame['neighbour'] {
    return (offset) => (offset === 0 ? this.inputs : undefined);
  }
}

/** A running node whose body takes joined inputs. */
export class SteppedNode implements JoinTarget {
  borrows = false;
  readonly #outlets: readonly Outlet[];
  readonly #listener: NodeListener;
  readonly #clock: Clock;
  /** A `perFrame` body that reads no neighbours, as most do. Any other body has a stepper. */
  #process?: Process;
  #stepper?: Stepper;
  #soleOutlet?: Outlet;
  #traces?: Process['traces'];
  #traceOutlets: readonly Outlet[] = [];
  #resultOutlets: readonly Outlet[] = [];

  constructor(step: Step, outlets: readonly Outlet[], listener: NodeListener) {
    const { timing, sampleRate, hop } = clockOf(step.inputs);
    this.#clock = { timing, sampleRate, hop };
    this.#outlets = outlets;
    this.#listener = listener;
  }

  setUp(step: Step, context: RunContext, profiler?: Profiler): void {
    const { definition } = step;
    try {
      if (definition.perFrame && !definition.neighbours) {
        const process: Process = definition.perFrame(context);
        this.#process = profiled(process, step.id, profiler);
        this.#traces = process.traces;
        this.#traceOutlets = this.#outlets.filter(({ port }) => process.traces?.ports.includes(port));
        this.#resultOutlets = this.#outlets.filter((outlet) => !this.#traceOutlets.includes(outlet));
        this.#soleOutlet = this.#outlets.length === 1 && !process.traces ? this.#outlets[0] : undefined;
        this.#adopt(process);
      } else {
        const stepper = createStepper(step, context, this.#outlets, profiler);
        this.#stepper = stepper;
        this.#adopt(stepper);
      }
      noteBody(definition, this.#process ?? this.#stepper ?? {});
    } catch (error) {
      this.#fail(error);
    }
  }

  next(inputs: Values, index: number): void {
    const time = timeOf(index, this.#clock);
    const process = this.#process;
    try {
      if (!process) return this.#stepper?.next(inputs, { index, time });
      const traces = this.#traces;
      if (traces) traces.areWanted = this.#traceOutlets.some(({ channel }) => channel.isHeard);
      const results = process(inputs, new LoneFrame(index, time, inputs));
      const sole = this.#soleOutlet;
      if (sole) sole.send(outputOf(results, sole.port), index);
      else if (traces) sendHeard(traces.areWanted ? this.#outlets : this.#resultOutlets, results, index);
      else sendResults(this.#outlets, results, index);
    } catch (error) {
      this.#fail(error);
    }
  }

  tick(seconds: number): void {
    try {
      this.#stepper?.tick?.(seconds);
    } catch (error) {
      this.#fail(error);
    }
  }

  complete(): void {
    if (!this.#process && !this.#stepper) return;
    try {
      this.#stepper?.end?.();
      this.stop();
      this.#listener.complete();
    } catch (error) {
      this.#fail(error);
    }
  }

  stop(): void {
    const stepper = this.#stepper;
    this.#process = this.#stepper = undefined;
    for (const outlet of this.#outlets) outlet.isOpen = false;
    stepper?.dispose?.();
  }

  #adopt({ borrows = false, recycler }: Borrower): void {
    this.borrows = borrows;
    if (recycler) recycler.channel = this.#outlets[0].channel;
  }

  #fail(error: unknown): void {
    this.#listener.error(error);
    this.stop();
  }
}
