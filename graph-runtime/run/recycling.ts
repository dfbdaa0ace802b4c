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

export interface Borrower {
  readonly borrows?: boolean;
  readonly reusesInputs?: boolean;
  readonly recycler?: Recycler<unknown>;
}

/** Marks what a `perFrame` or `stepwise` body gives: it keeps neither its record of inputs nor a typed array in it, and sends none on. */
export function borrowing<Body extends object>(body: Body, recycler?: Recycler<unknown>): Body {
  return Object.assign(body, { borrows: true, recycler } satisfies Borrower);
}

/** Marks a `perFrame` body that may pass an array on, but does not keep its record of inputs. A loop then reuses that. */
export function reusingInputs<Body extends object>(body: Body): Body {
  return Object.assign(body, { reusesInputs: true } satisfies Borrower);
}
