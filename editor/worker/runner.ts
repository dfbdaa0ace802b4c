import type { Feed } from '../../graph-runtime/declare/node.ts';
import { timeOf, type Packet } from '../../graph-runtime/declare/port.ts';
import { nodeSteps, stepsBehind, type Plan, type Step, type Tap } from '../../graph-runtime/plan/plan.ts';
import { execute, type Watcher, type PassProgress } from '../../graph-runtime/run/execute.ts';
import { Profiler } from '../../graph-runtime/run/profiler.ts';
import { keepTheLate } from '../../library/cache/eviction.ts';
import { MemoryBudget, StreamCache } from '../../library/cache/stream-cache.ts';
import { firstAtOrAfter } from '../../music/time-search.ts';
import { costKey } from './keys.ts';
import type { Pace, Span } from './protocol.ts';
import type { Samples } from './samples.ts';

const CACHE_BYTES = 128 * 2 ** 20;
/** Seconds that run before a region, so that filters and trackers have settled when it starts. */
const RUN_UP = 1;
const MOST_COSTS = 5000;

const isSummary = ({ definition }: Step): boolean => definition.summarise !== undefined;
const isAudioIn = ({ definition }: Step): boolean => definition.type === 'audio-in';
const outputsOf = (step: Step): Tap[] => Object.values(step.outputs);

/** The packets of a cached stream that bear on a span. */
export function packetsIn(packets: readonly Packet[], { format }: Tap, { from, to }: Span): readonly Packet[] {
  if (format.timing === 'value' || format.timing === 'events') return packets;
  const countBefore = (time: number): number => firstAtOrAfter(packets, time, ({ index }) => timeOf(index, format));
  return packets.slice(Math.max(0, countBefore(from) - 1), countBefore(to) + 1);
}

/** The streams that a run for the wanted ones gives at no further cost. */
export function worthRecording(cache: StreamCache, plan: Plan, wanted: readonly Tap[]): Tap[] {
  // A node that feeds only a whole-recording value is not in the last pass, and watching it would put it there.
  const summaries = cache.stepsFor(plan, wanted).filter(isSummary);
  const isEarlier = (tap: Tap): boolean => cache.has(tap.key) || summaries.some(({ id }) => id === tap.step);
  return [...summaries, ...stepsBehind(plan.steps, wanted, isEarlier)]
    .filter((step) => !isAudioIn(step))
    .flatMap(outputsOf)
    .filter(({ loopDepth }) => loopDepth === 0);
}

/** Runs plans on one recording, and remembers streams so that an edit reruns only what lies downstream of it. */
export class Runner {
  readonly samples: Samples;
  readonly cache: StreamCache;
  readonly #costs = new Map<string, number>();

  constructor(samples: Samples, cacheBytes: number = CACHE_BYTES) {
    this.samples = samples;
    this.cache = new StreamCache(new MemoryBudget(cacheBytes));
  }

  /** Milliseconds by `costKey`, for the nodes that have run over the whole recording. */
  costsOf(plan: Plan): Map<string, number> {
    return new Map(nodeSteps(plan).map((step) => [costKey(step), this.#costs.get(costKey(step)) ?? 0]));
  }

  /** The streams behind these that a region cannot give: whole-recording values, and sources other than the audio. */
  foundations(plan: Plan, taps: readonly Tap[]): Tap[] {
    return this.cache
      .stepsFor(plan, taps)
      .filter((step) => isSummary(step) || (step.definition.source !== undefined && !isAudioIn(step)))
      .flatMap(outputsOf);
  }

  /** Runs over the whole recording, and caches what fits. Gives the ids of the nodes that ran. */
  async whole(
    plan: Plan,
    watchers: readonly Watcher[],
    pace: Pace,
    onProgress?: (share: number, lastPassSeconds: number) => void,
  ): Promise<string[]> {
    const wanted = watchers.map(({ tap }) => tap);
    const steps = this.cache.stepsFor(plan, wanted);
    const recorded = worthRecording(this.cache, plan, wanted);
    const { duration } = this.samples;
    const profiler = new Profiler();
    const report = ({ pass, passes, seconds }: PassProgress): void | Promise<void> => {
      const share = Math.min(1, seconds / duration) || 0;
      onProgress?.((pass + share) / passes, pass === passes - 1 ? seconds : 0);
      return pace.pause();
    };
    await this.cache.execute(
      plan,
      { watchers, signal: pace.signal, profiler, onProgress: report },
      { taps: recorded, eviction: keepTheLate(plan), duration },
    );
    if (this.#costs.size > MOST_COSTS) this.#costs.clear();
    const { times } = profiler;
    for (const step of nodeSteps({ steps })) this.#costs.set(costKey(step), times.get(step.id) ?? 0);
    return steps.map(({ id }) => id);
  }

  /** Finds and caches the `foundations` of these streams. */
  async layFoundations(
    plan: Plan,
    taps: readonly Tap[],
    pace: Pace,
    onProgress?: (share: number) => void,
  ): Promise<string[]> {
    const watchers = this.foundations(plan, taps).map((tap) => ({ tap, next: () => {} }));
    return watchers.length > 0 ? this.whole(plan, watchers, pace, onProgress) : [];
  }

  /** Runs a span and a little around it. The watchers get that margin too. */
  async region(plan: Plan, watchers: readonly Watcher[], { from, to }: Span, pace: Pace): Promise<void> {
    const wanted = watchers.map(({ tap }) => tap);
    await this.layFoundations(plan, wanted, pace);
    const steps = this.cache.stepsFor(plan, wanted);
    const cached = this.cache.inputsFor(plan, wanted);
    const latency = Math.max(0, ...wanted.map((tap) => tap.latency).filter(Number.isFinite));
    const span = steps.length > 0 ? { from: from - RUN_UP - latency, to: to + latency + 0.05 } : { from, to };
    // What is fed back never settles, so it has to run from the start.
    const ran = steps.some(({ feedsBack }) => feedsBack) ? { ...span, from: 0 } : span;
    const inSpan = (watcher: Watcher): Watcher => {
      const { tap } = watcher;
      const isEarly = ({ index }: Packet): boolean =>
        tap.format.timing === 'frames' && timeOf(index + 1, tap.format) < span.from;
      return ran === span ? watcher : { tap, next: (packet) => void (isEarly(packet) || watcher.next(packet)) };
    };
    const input = steps.find(isAudioIn)?.id;
    const known = (tap: Tap): Feed | undefined => {
      if (tap.step === input) return () => this.samples.packets(ran);
      const packets = cached.get(tap.key);
      return packets && (() => packetsIn(packets, tap, ran));
    };
    await execute(plan, { watchers: watchers.map(inSpan), known, signal: pace.signal, onProgress: pace.pause });
  }
}
