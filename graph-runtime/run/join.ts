import { map, Observable, Subscription } from 'rxjs';
import type { Packet } from '../declare/port.ts';

export interface JoinInput {
  readonly name: string;
  readonly packets: Observable<Packet>;
  /** It carries a whole-recording value, of which the latest counts. */
  readonly held: boolean;
  readonly optional: boolean;
}

export type Joined = Packet<Record<string, unknown>>;

/**
 * Sends one packet for each index that all clocked inputs have, with the latest of each held input. A branch that
 * looks ahead only makes the others wait. One that starts later, as after live rewiring, makes them skip to it.
 */
export function joinInputs(inputs: readonly JoinInput[]): Observable<Joined> {
  if (inputs.length === 1) {
    const [{ name, packets }] = inputs;
    return packets.pipe(map(({ index, data }) => ({ index, data: { [name]: data } })));
  }
  return new Observable<Joined>((subscriber) => {
    const lanes = inputs.filter(({ held }) => !held).map(({ name }) => ({ name, queue: [] as Packet[], ended: false }));
    const latest: Record<string, unknown> = {};
    const awaited = new Set(inputs.filter(({ held }) => held).map(({ name }) => name));
    let starved = false;
    let open = inputs.length;

    const sendReadyFrames = (): void => {
      while (awaited.size === 0 && lanes.every(({ queue }) => queue.length > 0)) {
        let index = -Infinity;
        for (const { queue } of lanes) index = Math.max(index, queue[0].index);
        if (lanes.every(({ queue }) => queue[0].index === index)) {
          const data = { ...latest };
          for (const { name, queue } of lanes) data[name] = queue.shift()?.data;
          subscriber.next({ index, data });
        } else {
          for (const { queue } of lanes) if (queue[0].index < index) queue.shift();
        }
      }
      starved ||= lanes.some(({ queue, ended }) => ended && queue.length === 0);
    };
    const advance = (): void => {
      if (lanes.length > 0) sendReadyFrames();
      else if (awaited.size === 0) subscriber.next({ index: 0, data: { ...latest } });
    };

    const subscription = new Subscription();
    for (const { name, packets, optional } of inputs) {
      const lane = lanes.find((candidate) => candidate.name === name);
      const next = (packet: Packet): void => {
        // Once an input has ended for good, queueing the others would only use up memory.
        if (starved) return;
        if (lane) lane.queue.push(packet);
        else latest[name] = packet.data;
        awaited.delete(name);
        advance();
      };
      const complete = (): void => {
        if (lane) lane.ended = true;
        else if (awaited.has(name) && !optional) starved = true;
        else if (awaited.delete(name)) advance();
        if (--open === 0) subscriber.complete();
      };
      subscription.add(packets.subscribe({ next, complete, error: (error: unknown) => subscriber.error(error) }));
    }
    return subscription;
  });
}
