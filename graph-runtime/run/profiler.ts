interface Account {
  milliseconds: number;
  /** How often the clock was read to charge it. */
  readings: number;
}

type Timeable = (first: never, second: never) => unknown;

/** In Node the global is a getter, which would be called for each reading. */
const clock = performance;

const newAccount = (): Account => ({ milliseconds: 0, readings: 0 });

/**
 * Adds up the time that each node spends in its own code, and what the runtime spends between nodes. They call each
 * other, so time goes to the innermost. The cost of reading the clock is taken off.
 */
export class Profiler {
  readonly #nodes = new Map<string, Account>();
  readonly #runtime = newAccount();
  /** Whatever the host does, in its watchers or between chunks. */
  readonly #host = newAccount();
  #current = this.#host;
  #since = clock.now();
  #readingCost?: number;

  /** Milliseconds by node id. A node in a loop stands here under its own id, and the loop has only its set-up. */
  get ownTimes(): Map<string, number> {
    return new Map([...this.#nodes].map(([id, account]) => [id, this.#corrected(account)]));
  }

  /** The same, but a loop includes the nodes in it. */
  get times(): Map<string, number> {
    const own = [...this.ownTimes];
    const within = (id: string): number =>
      own.reduce((sum, [other, time]) => (other === id || other.startsWith(`${id}/`) ? sum + time : sum), 0);
    return new Map(own.map(([id]) => [id, within(id)]));
  }

  /** Milliseconds spent on wires, joins and loops. */
  get overhead(): number {
    return this.#corrected(this.#runtime);
  }

  /** Gives a function that does the same, on a node's account. */
  asNode<Work extends Timeable>(id: string, work: Work): Work {
    return this.#charged(this.#accountOf(id), work);
  }

  asRuntime<Work extends Timeable>(work: Work): Work {
    return this.#charged(this.#runtime, work);
  }

  asHost<Work extends Timeable>(work: Work): Work {
    return this.#charged(this.#host, work);
  }

  /** Charges a source for the whole wait, since its work may go on in other tasks. */
  async waitFor<Result>(id: string, work: () => Result | Promise<Result>): Promise<Result> {
    const previous = this.#switchTo(this.#accountOf(id));
    try {
      return await work();
    } finally {
      this.#switchTo(previous);
    }
  }

  #accountOf(id: string): Account {
    const account = this.#nodes.get(id) ?? newAccount();
    this.#nodes.set(id, account);
    return account;
  }

  #charged<Work extends Timeable>(account: Account, work: Work): Work {
    const charged: Timeable = (first, second) => {
      const previous = this.#switchTo(account);
      try {
        return work(first, second);
      } finally {
        this.#switchTo(previous);
      }
    };
    return charged as Work;
  }

  #switchTo(account: Account): Account {
    const previous = this.#current;
    const now = clock.now();
    previous.milliseconds += now - this.#since;
    previous.readings++;
    this.#since = now;
    this.#current = account;
    return previous;
  }

  #corrected({ milliseconds, readings }: Account): number {
    this.#readingCost ??= this.#measureReading();
    return Math.max(0, milliseconds - readings * this.#readingCost);
  }

  /** The median of several trials, since the system may interrupt any one of them. */
  #measureReading(): number {
    const trials = Array.from({ length: 9 }, newAccount);
    for (const account of trials) {
      const idle = this.#charged(account, () => {});
      for (let call = 0; call < 250; call++) idle();
    }
    return trials.map(({ milliseconds, readings }) => milliseconds / readings).sort((a, b) => a - b)[4];
  }
}
