import { Observable } from 'rxjs';
import type { RunContext } from '../declare/node.ts';
import type { Packet } from '../declare/port.ts';
import { mapValues, type Step } from '../plan/plan.ts';
import { startNode } from './start-node.ts';

/** A running node as one stream of what it sends. Subscribing sets the node up. */
export function nodeStream(
  step: Step,
  context: RunContext,
  inputs: Readonly<Record<string, Observable<Packet>>>,
): Observable<{ port: string; packet: Packet }> {
  return new Observable((subscriber) => {
    const node = startNode(step, context, {
      outputs: mapValues(step.outputs, (_, port) => (packet: Packet) => subscriber.next({ port, packet })),
      complete: () => subscriber.complete(),
      error: (error) => subscriber.error(error),
    });
    for (const [name, packets] of Object.entries(inputs)) subscriber.add(packets.subscribe(node.inputs[name]));
    return node.stop;
  });
}
