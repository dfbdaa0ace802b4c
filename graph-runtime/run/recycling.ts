// Lets the built-in nodes fill the same arrays frame after frame, where nobody can tell. Fresh arrays would push
// everything else out of the processor's caches. An output is only ever reused if it went to borrowers alone and they
// have all read it, so a probe, a cache, a node that looks ahead and a user's node each get arrays that stay as they are.
import type { Channel } from './channel.ts';

/** Gives the arrays for a node's one output. What they hold is undefined, so the node must fill them whole. */
export class Recycler<Data> {
  readonly #create: () => Data;
  #last?: Data;
  /** The runtime sets this. Without it, as inside a loop, all arrays are fresh. */
  channel?: Channel;

  constructor(create: () => Data) {
    this.#create = create;
  }

  /** Call it once for each packet, and send the result before calling it again. */
  next(): Data {
    if (this.#last === undefined || !this.channel?.isFree()) this.#last = this.#create();
    return this.#last;
  }
}

/** Copies arrays for a node that changes what a loop carries. Of a frame's copies, only the last leaves the loop. */
export class Copier {
  readonly #create: () => Float32Array;
  readonly #arrays: Float32Array[] = [];
  #used = 0;
  /** The loop sets this for a frame in which nobody can keep what passes inside it. */
  reuses = false;

  constructor(create: () => Float32Array) {
    this.#create = create;
  }

  copy(source: Float32Array): Float32Array {
    const copy = this.reuses ? (this.#arrays[this.#used++] ??= this.#create()) : this.#create();
    copy.set(source);
    return copy;
  }

  /** Ends a frame. An array among `results` is never used again. */
  release(results: readonly unknown[]): void {
    for (let at = 0; at < this.#used; at++) {
      if (results.includes(this.#arrays[at])) this.#arrays[at] = this.#create();
    }
    this.#used = 0;
  }
}

export interface Borrower {
  readonly borrows?: boolean;
  readonly reusesInputs?: boolean;
  readonly copiers?: readonly Copier[];
  readonly recycler?: Recycler<unknown>;
}

/** Marks what a `perFrame` or `stepwise` body gives: it keeps neither its record of inputs nor a typed array in it, and sends none on. */
export function borrowing<Body extends object>(body: Body, recycler?: Recycler<unknown>): Body {
  return Object.assign(body, { borrows: true, recycler } satisfies Borrower);
}

/**
 * Marks a `perFrame` body that may pass an array on, but keeps neither it nor its record of inputs. A loop of such nodes
 * reuses that record, and the arrays of their `copiers`.
 */
export function reusingInputs<Body extends object>(body: Body, ...copiers: Copier[]): Body {
  return Object.assign(body, { reusesInputs: true, copiers } satisfies Borrower);
}
