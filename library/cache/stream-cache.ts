import type { Packet } from '../../graph-runtime/declare/port.ts';
import { type Plan, type Step, stepsBehind, type Tap } from '../../graph-runtime/plan/plan.ts';
import { execute, type ExecuteOptions, type Watcher } from '../../graph-runtime/run/execute.ts';
import { type Claim, type Eviction, keepTheFirst } from './eviction.ts';
import { streamsRead } from './keys.ts';
import { sizeOf } from './size-of.ts';

/** Seconds of input between two checks of the bound. */
const CHECK_EVERY = 0.5;

/** A memory bound that several caches can share. */
export class MemoryBudget {
  readonly limit: number;
  used = 0;

  constructor(limitBytes: number) {
    this.limit = limitBytes;
  }

  take(bytes: number): boolean {
    if (this.used + bytes > this.limit) return false;
    this.used += bytes;
    return true;
  }
}

interface Stream {
  readonly packets: Packet[];
  bytes: number;
}

export interface Keeping {
  /** The streams to keep, as far as they fit. */
  readonly taps: readonly Tap[];
  readonly eviction?: Eviction;
  /** The input's seconds. With them, a stream that will not fit is given up early. */
  readonly duration?: number;
}

function recorder(tap: Tap, recording: Map<string, Stream>): Watcher {
  const counted = new WeakSet<object>();
  recording.set(tap.key, { packets: [], bytes: 0 });
  const next = (packet: Packet): void => {
    const stream = recording.get(tap.key);
    if (!stream) return;
    stream.bytes += sizeOf(packet, counted);
    stream.packets.push(packet);
  };
  return { tap, next };
}

/** Whole streams of one recording, by their taps' keys. What does not fit in the budget is computed again. */
export class StreamCache {
  readonly #budget: MemoryBudget;
  /** The least recently used comes first. */
  readonly #streams = new Map<string, Stream>();

  constructor(budget: MemoryBudget) {
    this.#budget = budget;
  }

  get bytes(): number {
    return [...this.#streams.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  has(key: string): boolean {
    return this.#streams.has(key);
  }

  get(key: string): readonly Packet[] | undefined {
    const stream = this.#streams.get(key);
    if (stream && this.#streams.delete(key)) this.#streams.set(key, stream);
    return stream?.packets;
  }

  keepOnly(keys: ReadonlySet<string>): void {
    for (const key of this.#streams.keys()) if (!keys.has(key)) this.#drop(key);
  }

  /** The steps that would have to run. */
  stepsFor(plan: Plan, wanted: readonly Tap[]): Step[] {
    return stepsBehind(plan.steps, wanted, ({ key }) => this.has(key));
  }

  /** The streams that a run would read from here. It takes them once, since another may change the cache meanwhile. */
  inputsFor(plan: Plan, wanted: readonly Tap[]): Map<string, readonly Packet[]> {
    return new Map(
      streamsRead(plan, wanted, (key) => this.has(key)).flatMap((key) => {
        const packets = this.get(key);
        return packets ? [[key, packets] as const] : [];
      }),
    );
  }

  /** Runs a plan from the streams that are here. A run that fails or is stopped adds none. */
  async execute(plan: Plan, options: Omit<ExecuteOptions, 'known'>, keeping: Keeping): Promise<void> {
    const { taps, eviction = keepTheFirst, duration } = keeping;
    const read = this.inputsFor(
      plan,
      options.watchers.map(({ tap }) => tap),
    );
    const recording = new Map<string, Stream>();
    const recorders = taps.flatMap((tap) =>
      this.has(tap.key) || recording.has(tap.key) ? [] : recorder(tap, recording),
    );
    let checked = 0;
    await execute(plan, {
      ...options,
      watchers: [...options.watchers, ...recorders],
      known: ({ key }) => {
        const packets = read.get(key);
        return packets && (() => packets);
      },
      onProgress: (progress) => {
        if (progress.pass === progress.passes - 1 && progress.seconds > checked + CHECK_EVERY) {
          checked = progress.seconds;
          this.#makeRoom(recording, duration ? Math.min(1, checked / duration) : 1, eviction, read);
        }
        return options.onProgress?.(progress);
      },
    });
    options.signal?.throwIfAborted();
    this.#makeRoom(recording, 1, eviction, read);
    for (const [key, stream] of recording) {
      this.#drop(key);
      if (this.#budget.take(stream.bytes)) this.#streams.set(key, stream);
    }
  }

  #drop(key: string): void {
    this.#budget.used -= this.#streams.get(key)?.bytes ?? 0;
    this.#streams.delete(key);
  }

  /** Makes room for streams that are `share` recorded. Those being `read` stay. */
  #makeRoom(
    recording: Map<string, Stream>,
    share: number,
    eviction: Eviction,
    read: ReadonlyMap<string, unknown>,
  ): void {
    const { used, limit } = this.#budget;
    const coming = [...recording].map(([key, { bytes }]): Claim => ({ key, bytes: bytes / share, stored: false }));
    let excess = coming.reduce((sum, { bytes }) => sum + bytes, used) - limit;
    if (excess <= 0) return;
    const held = [...this.#streams].map(([key, { bytes }]): Claim => ({ key, bytes, stored: true }));
    const oversized = coming.filter(({ bytes }) => bytes > limit);
    for (const { key, bytes, stored } of new Set([...oversized, ...eviction([...held, ...coming])])) {
      if (excess <= 0) return;
      if (read.has(key)) continue;
      excess -= bytes;
      if (stored) this.#drop(key);
      else recording.delete(key);
    }
  }
}
