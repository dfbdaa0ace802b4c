/** Adds up the time that each node spends in its own code. Nodes call each other, so time goes to the innermost. */
export class Profiler {
  /** Milliseconds, by node id. */
  readonly times = new Map<string, number>();
  readonly #active: string[] = [];
  #since = 0;

  enter(id: string): void {
    this.#charge();
    this.#active.push(id);
  }

  leave(): void {
    this.#charge();
    this.#active.pop();
  }

  #charge(): void {
    const now = performance.now();
    const id = this.#active.at(-1);
    if (id !== undefined) this.times.set(id, (this.times.get(id) ?? 0) + now - this.#since);
    this.#since = now;
  }
}
