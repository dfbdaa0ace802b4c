import type { Packet } from '../../graph-runtime/declare/port.ts';
import { type Plan, stepsBehind, type Tap } from '../../graph-runtime/plan/plan.ts';
import { execute, type ExecuteOptions, type Watcher } from '../../graph-runtime/run/execute.ts';
import { type MemoryBudget, sizeOf } from './memory-budget.ts';

interface Stream {
  packets: Packet[];
  bytes: number;
}

export function keysOf({ steps }: Plan): Set<string> {
  return new Set(steps.flatMap(({ outputs }) => Object.values(outputs).map(({ key }) => key)));
}

/** Of the streams that `has` offers, those from which the wanted ones would be computed. */
export function streamsRead(plan: Plan, wanted: readonly Tap[], has: (key: string) => boolean): string[] {
  const steps = stepsBehind(plan.steps, wanted, ({ key }) => has(key));
  return [...wanted, ...steps.flatMap(({ inputs }) => Object.values(inputs))].map(({ key }) => key).filter(has);
}

/** Whole streams of one recording, by their taps' keys. What does not fit in the budget is computed again. */
export class StreamCache {
  private readonly budget: MemoryBudget;
  private readonly streams = new Map<string, Stream>();

  constructor(budget: MemoryBudget) {
    this.budget = budget;
  }

  has(key: string): boolean {
    return this.streams.has(key);
  }

  /** Runs a plan from the streams that are here, and keeps those of `keep` that it computes on the way. */
  async execute(plan: Plan, options: ExecuteOptions, keep: ReadonlySet<string>): Promise<void> {
    const wanted = options.watchers.map(({ tap }) => tap);
    const computed = stepsBehind(plan.steps, wanted, ({ key }) => this.has(key))
      .flatMap(({ outputs }) => Object.values(outputs))
      .filter(({ key }) => keep.has(key) && !this.has(key));
    const filling = new Map<string, Stream>();
    const keepers = [...new Map(computed.map((tap) => [tap.key, tap])).values()].map((tap) =>
      this.keeper(tap, filling),
    );
    const known: ExecuteOptions['known'] = ({ key }) => {
      const stream = this.streams.get(key);
      return stream && (() => stream.packets);
    };
    try {
      await execute(plan, { ...options, watchers: [...options.watchers, ...keepers], known });
    } catch (error) {
      for (const { bytes } of filling.values()) this.budget.giveBack(bytes);
      throw error;
    }
    for (const [key, stream] of filling) this.streams.set(key, stream);
  }

  keepOnly(keys: ReadonlySet<string>): void {
    for (const [key, { bytes }] of this.streams) {
      if (keys.has(key)) continue;
      this.streams.delete(key);
      this.budget.giveBack(bytes);
    }
  }

  private keeper(tap: Tap, filling: Map<string, Stream>): Watcher {
    const stream: Stream = { packets: [], bytes: 0 };
    const counted = new WeakSet<object>();
    filling.set(tap.key, stream);
    const next = (packet: Packet): void => {
      if (!filling.has(tap.key)) return;
      const bytes = sizeOf(packet, counted);
      if (this.budget.take(bytes)) {
        stream.packets.push(packet);
        stream.bytes += bytes;
      } else {
        filling.delete(tap.key);
        this.budget.giveBack(stream.bytes);
        stream.packets = [];
      }
    };
    return { tap, next };
  }
}
