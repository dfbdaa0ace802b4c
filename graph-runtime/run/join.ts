import type { Packet } from '../declare/port.ts';

export interface JoinInput {
  readonly name: string;
  /** It carries a whole-recording value, of which the latest counts. */
  readonly held: boolean;
  readonly optional: boolean;
}

/** Where a stream's packets go in. */
export interface Inlet {
  next(packet: Packet): void;
  complete(): void;
}

export interface JoinTarget {
  next(data: Record<string, unknown>, index: number): void;
  complete(): void;
}

interface Lane {
  readonly name: string;
  readonly queue: Packet[];
  ended: boolean;
}

interface Held {
  readonly name: string;
  latest: unknown;
  awaited: boolean;
}

/**
 * Delivers each index that all clocked inputs have, with the latest of each held input. A branch that looks ahead
 * only makes the others wait. One that starts later, as after live rewiring, makes them skip to it.
 */
class Join {
  readonly #target: JoinTarget;
  readonly #lanes: Lane[] = [];
  readonly #held: Held[] = [];
  #awaited = 0;
  #open = 0;
  /** An input has ended for good, so queueing the others would only use up memory. */
  #starved = false;

  constructor(target: JoinTarget) {
    this.#target = target;
  }

  clockedInlet({ name }: JoinInput): Inlet {
    const lane: Lane = { name, queue: [], ended: false };
    this.#lanes.push(lane);
    this.#open++;
    return {
      next: (packet) => {
        if (this.#starved) return;
        lane.queue.push(packet);
        this.#advance();
      },
      complete: () => {
        if (lane.ended) return;
        lane.ended = true;
        this.#close();
      },
    };
  }

  heldInlet({ name, optional }: JoinInput): Inlet {
    const held: Held = { name, latest: undefined, awaited: true };
    let ended = false;
    this.#held.push(held);
    this.#awaited++;
    this.#open++;
    const settle = (): void => {
      if (held.awaited) this.#awaited--;
      held.awaited = false;
      this.#advance();
    };
    return {
      next: ({ data }) => {
        if (this.#starved || ended) return;
        held.latest = data;
        settle();
      },
      complete: () => {
        if (ended) return;
        ended = true;
        if (held.awaited && optional) settle();
        else if (held.awaited) this.#starved = true;
        this.#close();
      },
    };
  }

  #close(): void {
    if (--this.#open === 0) this.#target.complete();
  }

  #advance(): void {
    if (this.#awaited > 0) return;
    const lanes = this.#lanes;
    if (lanes.length === 0) return this.#deliver(0);
    for (;;) {
      let earliest = Infinity;
      let latest = -Infinity;
      for (const { queue } of lanes) {
        if (queue.length === 0) {
          for (const lane of lanes) this.#starved ||= lane.ended && lane.queue.length === 0;
          return;
        }
        earliest = Math.min(earliest, queue[0].index);
        latest = Math.max(latest, queue[0].index);
      }
      if (earliest === latest) this.#deliver(lanes[0].queue[0].index);
      else for (const { queue } of lanes) if (queue[0].index < latest) queue.shift();
    }
  }

  #deliver(index: number): void {
    const data: Record<string, unknown> = {};
    for (const { name, latest } of this.#held) data[name] = latest;
    for (const { name, queue } of this.#lanes) data[name] = queue.shift()?.data;
    this.#target.next(data, index);
  }
}

function soleInlet({ name }: JoinInput, target: JoinTarget): Inlet {
  return {
    next: (packet) => {
      // V8 builds a literal with a computed key several times more slowly.
      const data: Record<string, unknown> = {};
      data[name] = packet.data;
      target.next(data, packet.index);
    },
    complete: () => target.complete(),
  };
}

/** Gives an inlet for each input, by name. */
export function joinInputs(inputs: readonly JoinInput[], target: JoinTarget): Record<string, Inlet> {
  if (inputs.length === 1) return { [inputs[0].name]: soleInlet(inputs[0], target) };
  const join = new Join(target);
  return Object.fromEntries(
    inputs.map((input) => [input.name, input.held ? join.heldInlet(input) : join.clockedInlet(input)]),
  );
}
