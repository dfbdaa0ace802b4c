import { defer, isObservable, merge, Subject, tap } from 'rxjs';
import type { RunContext, Stepper } from '../declare/node.ts';
import { timeOf, type Clock, type Packet } from '../declare/port.ts';
import { clockOf } from '../plan/plan-step.ts';
import { mapValues, type Step } from '../plan/plan.ts';
import { joinInputs, type Inlet, type JoinTarget } from './join.ts';
import type { Profiler } from './profiler.ts';
import { createStepper } from './steppers.ts';

/** Hears what a node sends. Nothing follows `complete`, `error` or the node's `stop`. */
export interface NodeListener {
  readonly outputs: Readonly<Record<string, (packet: Packet) => void>>;
  complete(): void;
  error(error: unknown): void;
}

export interface StartedNode {
  readonly inputs: Readonly<Record<string, Inlet>>;
  /** Stops it at once, without flushing. */
  readonly stop: () => void;
}

/** A node whose body takes joined inputs. It is called straight from the wires, since this is the path of every frame. */
class SteppedNode implements JoinTarget {
  readonly #listener: NodeListener;
  readonly #clock: Clock;
  #stepper?: Stepper;
  #stopped = false;

  constructor(step: Step, context: RunContext, listener: NodeListener, profiler?: Profiler) {
    this.#listener = listener;
    this.#clock = clockOf(step.inputs);
    const emit = mapValues(step.outputs, ({ format }, port) => {
      const [send, isChunked] = [listener.outputs[port], format.timing === 'samples'];
      let following = 0;
      return (data: unknown, index: number = following): void => {
        following = index + (isChunked ? (data as ArrayLike<unknown>).length : 1);
        if (!this.#stopped) send({ index, data });
      };
    });
    try {
      this.#stepper = createStepper(step, context, emit, profiler);
    } catch (error) {
      this.#fail(error);
    }
  }

  next(data: Record<string, unknown>, index: number): void {
    try {
      this.#stepper?.next(data, { index, time: timeOf(index, this.#clock) });
    } catch (error) {
      this.#fail(error);
    }
  }

  complete(): void {
    if (this.#stopped) return;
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
    this.#stopped = true;
    this.#stepper = undefined;
    stepper?.dispose?.();
  }

  #fail(error: unknown): void {
    this.#listener.error(error);
    this.stop();
  }
}

function startStepped(step: Step, context: RunContext, listener: NodeListener, profiler?: Profiler): StartedNode {
  const node = new SteppedNode(step, context, listener, profiler);
  const inputs = Object.entries(step.inputs).map(([name, { format }]) => ({
    name,
    held: format.timing === 'value',
    optional: step.definition.inputs[name].optional,
  }));
  return { inputs: joinInputs(inputs, node), stop: () => node.stop() };
}

function startStreaming(step: Step, context: RunContext, listener: NodeListener, profiler?: Profiler): StartedNode {
  const subjects = mapValues(step.inputs, () => new Subject<Packet>());
  const sending = defer(() => {
    const streams = step.definition.stream?.(context, subjects);
    return merge(
      ...Object.entries(listener.outputs).map(([port, send]) => {
        const packets = streams?.[port];
        if (!isObservable(packets)) throw new Error(`it must return an object with the stream "${port}".`);
        return packets.pipe(tap(profiler?.asRuntime(send) ?? send));
      }),
    );
  });
  const subscription = sending.subscribe({
    complete: () => listener.complete(),
    error: (error: unknown) => listener.error(error),
  });
  const inletOf = (subject: Subject<Packet>): Inlet =>
    profiler
      ? {
          next: profiler.asNode(step.id, (packet: Packet) => subject.next(packet)),
          complete: profiler.asNode(step.id, () => subject.complete()),
        }
      : subject;
  return { inputs: mapValues(subjects, inletOf), stop: () => subscription.unsubscribe() };
}

/** Sets a node up, whatever its body. A failure goes to the listener, also one during the set-up. */
export function startNode(step: Step, context: RunContext, listener: NodeListener, profiler?: Profiler): StartedNode {
  const start = (): StartedNode =>
    (step.definition.stream ? startStreaming : startStepped)(step, context, listener, profiler);
  return (profiler?.asNode(step.id, start) ?? start)();
}
