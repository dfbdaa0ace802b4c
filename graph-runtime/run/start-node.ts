import { defer, isObservable, merge, Subject, tap, type Observable } from 'rxjs';
import type { RunContext } from '../declare/node.ts';
import type { Packet } from '../declare/port.ts';
import { mapValues, type Step } from '../plan/plan.ts';
import type { Outlet } from './channel.ts';
import { joinInputs, type Inlet } from './join.ts';
import type { Profiler } from './profiler.ts';
import { SteppedNode, type NodeListener } from './stepped-node.ts';

export interface StartRequest {
  readonly step: Step;
  readonly context: RunContext;
  readonly outlets: readonly Outlet[];
  readonly listener: NodeListener;
  readonly profiler?: Profiler;
}

export interface StartedNode {
  readonly inputs: Readonly<Record<string, Inlet>>;
  readonly tick?: (seconds: number) => void;
  /** Stops it at once, without flushing. */
  readonly stop: () => void;
}

function startStepped({ step, context, outlets, listener, profiler }: StartRequest): StartedNode {
  const node = new SteppedNode(step, outlets, listener);
  node.setUp(step, context, profiler);
  const inputs = Object.entries(step.inputs).map(([name, { format }]) => ({
    name,
    held: format.timing === 'value',
    optional: step.definition.inputs[name].optional,
  }));
  return { inputs: joinInputs(inputs, node), tick: (seconds) => node.tick(seconds), stop: () => node.stop() };
}

function startStreaming({ step, context, outlets, listener, profiler }: StartRequest): StartedNode {
  const subjects = mapValues(step.inputs, () => new Subject<Packet>());
  const sentTo = (outlet: Outlet, packets: Observable<Packet> | undefined): Observable<Packet> => {
    if (!isObservable(packets)) throw new Error(`it must return an object with the stream "${outlet.port}".`);
    const send = ({ data, index }: Packet): void => outlet.send(data, index);
    return packets.pipe(tap(profiler?.asRuntime(send) ?? send));
  };
  const subscription = defer(() => {
    const streams = step.definition.stream?.(context, subjects);
    return merge(...outlets.map((outlet) => sentTo(outlet, streams?.[outlet.port])));
  }).subscribe(listener);
  const inletOf = (subject: Subject<Packet>): Inlet => {
    const next: Inlet['next'] = (data, index) => subject.next({ index, data });
    const complete = (): void => subject.complete();
    return { next: profiler?.asNode(step.id, next) ?? next, complete: profiler?.asNode(step.id, complete) ?? complete };
  };
  return { inputs: mapValues(subjects, inletOf), stop: () => subscription.unsubscribe() };
}

/** Sets a node up, whatever its body. A failure goes to the listener, also one during the set-up. */
export function startNode(request: StartRequest): StartedNode {
  const start = request.step.definition.stream ? startStreaming : startStepped;
  return (request.profiler?.asNode(request.step.id, start) ?? start)(request);
}
