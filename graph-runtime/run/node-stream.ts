import { defer, isObservable, map, merge, Observable } from 'rxjs';
import type { RunContext } from '../declare/node.ts';
import { timeOf, type Packet } from '../declare/port.ts';
import { clockOf } from '../plan/plan-step.ts';
import { mapValues, type Step } from '../plan/plan.ts';
import { joinInputs } from './join.ts';
import { createStepper } from './steppers.ts';

export interface Output {
  readonly port: string;
  readonly packet: Packet;
}

type InputStreams = Readonly<Record<string, Observable<Packet>>>;

function steppedOutputs(step: Step, context: RunContext, inputs: InputStreams): Observable<Output> {
  const clock = clockOf(step.inputs);
  const joined = joinInputs(
    Object.entries(inputs).map(([name, packets]) => ({
      name,
      packets,
      held: step.inputs[name].format.timing === 'value',
      optional: step.definition.inputs[name].optional,
    })),
  );
  return new Observable<Output>((subscriber) => {
    const emit = mapValues(step.outputs, ({ format }, port) => {
      let following = 0;
      return (data: unknown, index: number = following): void => {
        following = index + (format.timing === 'samples' ? (data as ArrayLike<unknown>).length : 1);
        subscriber.next({ port, packet: { index, data } });
      };
    });
    const stepper = createStepper(step.definition, context, emit);
    subscriber.add(() => stepper.dispose?.());
    return joined.subscribe({
      next: ({ index, data }) => {
        try {
          stepper.next(data, { index, time: timeOf(index, clock) });
        } catch (error) {
          subscriber.error(error);
        }
      },
      complete: () => {
        try {
          stepper.end?.();
          subscriber.complete();
        } catch (error) {
          subscriber.error(error);
        }
      },
    });
  });
}

/** Whatever its body, a running node is one stream of what it sends. Subscribing sets the node up. */
export function nodeStream(step: Step, context: RunContext, inputs: InputStreams): Observable<Output> {
  if (!step.definition.stream) return steppedOutputs(step, context, inputs);
  return defer(() => {
    const streams = step.definition.stream?.(context, inputs);
    return merge(
      ...Object.keys(step.outputs).map((port) => {
        const packets = streams?.[port];
        if (!isObservable(packets)) throw new Error(`it must return an object with the stream "${port}".`);
        return packets.pipe(map((packet) => ({ port, packet })));
      }),
    );
  });
}
