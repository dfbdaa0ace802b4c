import type { Packet } from '../declare/port.ts';

export interface JoinInput {
  readonly name: string;
  /** It carries a whole-recording value, of which the latest counts. */
  readonly held: boolean;
  readonly optional: boolean;
}

/** Where a stream's packets go in. */
export interface Inlet {
  next(data: unknown, index: number): void;
  complete(): void;
  /** Its node only borrows what it receives, and has read all that came in. */
  isDone?(): boolean;
}

export interface JoinTarget {
  readonly borrows: boolean;
  next(data: Record<string, unknown>, index: number): void;
  complete(): void;
}

/** One clocked input of a node. */
class Lane implements Inlet {
  readonly name: string;
  readonly #join: Join;
  /** The oldest packet that waits stands here, apart from the others, because there is seldom more than one. */
  hasHead = false;
  headIndex = 0;
  #headData: unknown;
  readonly #behind: Packet[] = [];
  ended = false;

  constructor(name: string, join: Join) {
    this.name = name;
    this.#join = join;
  }

  next(data: unknown, index: number): void {
    if (this.#join.starved) return;
    if (this.hasHead) this.#behind.push({ index, data });
    else this.#setHead(data, index);
    this.#join.advance();
  }

  complete(): void {
    if (this.ended) return;
    this.ended = true;
    this.#join.close();
  }

  isDone(): boolean {
    return this.#join.target.borrows && !this.hasHead;
  }

  shift(): unknown {
    const data = this.#headData;
    const next = this.#behind.length > 0 ? this.#behind.shift() : undefined;
    if (next) this.#setHead(next.data, next.index);
    else this.hasHead = false;
    return data;
  }

  #setHead(data: unknown, index: number): void {
    this.hasHead = true;
    this.headIndex = index;
    this.#headData = data;
  }
}

/** An input that carries a whole-recording value. */
class Hold implements Inlet {
  readonly input: JoinInput;
  readonly #join: Join;
  latest: unknown;
  awaited = true;
  #ended = false;

  constructor(input: JoinInput, join: Join) {
    this.input = input;
    this.#join = join;
  }

  next(data: unknown): void {
    if (this.#join.starved || this.#ended) return;
    this.latest = data;
    this.awaited = false;
    this.#join.advance();
  }

  complete(): void {
    if (this.#ended) return;
    if (this.awaited && this.input.optional) this.next(undefined);
    this.#join.starved ||= this.awaited;
    this.#ended = true;
    this.#join.close();
  }
}

/**
 * Delivers each index that all clocked inputs have, with the latest of each held input. A branch that looks ahead
 * only makes the others wait. One that starts later, as after live rewiring, makes them skip to it.
 */
class Join {
  readonly target: JoinTarget;
  readonly inlets: Record<string, Inlet> = {};
  /** An input has ended for good, so queueing the others would only use up memory. */
  starved = false;
  readonly #lanes: Lane[] = [];
  readonly #holds: Hold[] = [];
  #open: number;
  readonly #reused?: Record<string, unknown>;

  constructor(inputs: readonly JoinInput[], target: JoinTarget) {
    this.target = target;
    this.#open = inputs.length;
    this.#reused = target.borrows ? {} : undefined;
    for (const input of inputs) {
      if (input.held) this.#holds.push((this.inlets[input.name] = new Hold(input, this)));
      else this.#lanes.push((this.inlets[input.name] = new Lane(input.name, this)));
    }
  }

  close(): void {
    if (--this.#open === 0) this.target.complete();
  }

  advance(): void {
    const lanes = this.#lanes;
    for (const { awaited } of this.#holds) if (awaited) return;
    if (lanes.length === 0) return this.#deliver(0);
    for (;;) {
      let waiting = 0;
      let latest = 0;
      let isAligned = true;
      for (const { hasHead, headIndex, ended } of lanes) {
        this.starved ||= ended && !hasHead;
        if (!hasHead) continue;
        isAligned &&= waiting === 0 || headIndex === latest;
        if (waiting++ === 0 || headIndex > latest) latest = headIndex;
      }
      if (waiting < lanes.length) return;
      if (isAligned) this.#deliver(latest);
      else for (const lane of lanes) if (lane.headIndex !== latest) lane.shift();
    }
  }

  #deliver(index: number): void {
    const data = this.#reused ?? {};
    for (const { input, latest } of this.#holds) data[input.name] = latest;
    for (const lane of this.#lanes) data[lane.name] = lane.shift();
    this.target.next(data, index);
  }
}

/** The input of a node that has no other, and so nothing to wait for. */
class SoleInlet implements Inlet {
  readonly #name: string;
  readonly #target: JoinTarget;
  readonly #reused?: Record<string, unknown>;

  constructor(name: string, target: JoinTarget) {
    this.#name = name;
    this.#target = target;
    this.#reused = target.borrows ? {} : undefined;
  }

  next(data: unknown, index: number): void {
    // V8 builds a literal with a computed key several times more slowly.
    const inputs = this.#reused ?? {};
    inputs[this.#name] = data;
    this.#target.next(inputs, index);
  }

  complete(): void {
    this.#target.complete();
  }

  isDone(): boolean {
    return this.#target.borrows;
  }
}

/** Gives an inlet for each input, by name. */
export function joinInputs(inputs: readonly JoinInput[], target: JoinTarget): Record<string, Inlet> {
  if (inputs.length === 1) return { [inputs[0].name]: new SoleInlet(inputs[0].name, target) };
  return new Join(inputs, target).inlets;
}
