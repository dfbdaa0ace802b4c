import type { Feed } from '../declare/node.ts';
import { timeOf, type Packet } from '../declare/port.ts';
import { InputError } from '../errors.ts';
import { runContext, stepsBehind, type Plan, type Step, type Tap } from '../plan/plan.ts';
import { Circuit, prepareSteps } from './circuit.ts';
import { nodeFailure } from './node-failure.ts';
import type { Profiler } from './profiler.ts';

export interface PassProgress {
  /** Counted from 0. Passes before the last find whole-recording values. */
  readonly pass: number;
  readonly passes: number;
  /** How far into the input this pass has come. */
  readonly seconds: number;
}

export interface Watcher {
  readonly tap: Tap;
  /** If it throws, the run stops with that error. */
  next(packet: Packet): void;
}

export interface ExecuteOptions {
  /** The streams that are wanted. Only the nodes that they need are run. */
  readonly watchers: readonly Watcher[];
  /** Gives a stream that is already known, such as from a cache, so that the nodes behind it need not run. */
  readonly known?: (tap: Tap) => Feed | undefined;
  /** Called after each packet from a source. The run waits for its promise, so a slow output slows the source. */
  readonly onProgress?: (progress: PassProgress) => void | Promise<void>;
  readonly signal?: AbortSignal;
  readonly profiler?: Profiler;
}

interface OpenFeed {
  readonly tap: Tap;
  readonly packets: AsyncIterator<Packet> | Iterator<Packet>;
  /** Values and events come first, then whichever stream is furthest behind, so that joins hold little. */
  seconds: number;
}

/** The whole-recording steps that others read, in rounds: each round needs only the values of earlier ones. */
function earlierPasses(steps: readonly Step[]): Step[][] {
  const read = new Set(steps.flatMap((step) => Object.values(step.inputs).map((tap) => tap.step)));
  const passesBefore = new Map<string, number>();
  const rounds: Step[][] = [];
  for (const step of steps) {
    const round = Math.max(0, ...Object.values(step.inputs).map((tap) => passesBefore.get(tap.step) ?? 0));
    const needsPass = step.definition.summarise !== undefined && read.has(step.id);
    if (needsPass) (rounds[round] ??= []).push(step);
    passesBefore.set(step.id, needsPass ? round + 1 : round);
  }
  return rounds;
}

function openFeeds(
  plan: Plan,
  steps: readonly Step[],
  wanted: readonly Tap[],
  known: ExecuteOptions['known'],
): OpenFeed[] {
  const read = new Map(
    [...wanted, ...steps.flatMap((step) => Object.values(step.inputs))].map((tap) => [tap.address, tap]),
  );
  const feedOf = (tap: Tap): Feed | undefined => {
    const step = steps.find(({ id }) => id === tap.step);
    if (!step) return known?.(tap);
    try {
      return step.definition.source?.(runContext(step, plan))[tap.address.slice(step.id.length + 1)];
    } catch (error) {
      throw nodeFailure(step, error);
    }
  };
  return [...read.values()].flatMap((tap) => {
    const stream = feedOf(tap)?.();
    if (!stream) return [];
    const packets = Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream[Symbol.iterator]();
    const { timing } = tap.format;
    return [{ tap, packets, seconds: timing === 'value' ? -2 : timing === 'events' ? -1 : 0 }];
  });
}

async function runPass(plan: Plan, options: ExecuteOptions, pass: number, passes: number): Promise<void> {
  const { watchers, known, signal, profiler, onProgress } = options;
  const wanted = watchers.map(({ tap }) => tap);
  const steps = stepsBehind(plan.steps, wanted, (tap) => known?.(tap) !== undefined);
  const circuit = new Circuit(plan, profiler);
  const watcherErrors: unknown[] = [];
  for (const watcher of watchers) {
    const next = (packet: Packet): void => {
      try {
        watcher.next(packet);
      } catch (error) {
        watcherErrors.push(error);
      }
    };
    circuit.packets(watcher.tap).subscribe(profiler?.asHost(next) ?? next);
  }
  const deliver = (feed: OpenFeed, result: IteratorResult<Packet, unknown>): void => {
    const { tap } = feed;
    if (result.done) {
      feeds.delete(feed);
      return circuit.end(tap);
    }
    circuit.push(tap, result.value);
    const { index, data } = result.value;
    const length = tap.format.timing === 'samples' ? (data as ArrayLike<unknown>).length : 0;
    if (feed.seconds >= 0) feed.seconds = timeOf(index + length, tap.format);
  };
  const timedDeliver = profiler?.asRuntime(deliver) ?? deliver;
  const feeds = new Set(openFeeds(plan, steps, wanted, known));
  try {
    circuit.rewire(steps);
    while (feeds.size > 0) {
      signal?.throwIfAborted();
      let feed: OpenFeed | undefined;
      for (const other of feeds) if (!feed || other.seconds < feed.seconds) feed = other;
      if (!feed) break;
      timedDeliver(feed, await pull(feed, steps, profiler));
      if (watcherErrors.length > 0) throw watcherErrors[0];
      const pause = onProgress?.({ pass, passes, seconds: Math.max(0, feed.seconds) });
      if (pause) await pause;
    }
  } finally {
    circuit.dispose();
    for (const feed of feeds) await feed.packets.return?.();
  }
}

async function pull(
  { tap, packets }: OpenFeed,
  steps: readonly Step[],
  profiler?: Profiler,
): Promise<IteratorResult<Packet, unknown>> {
  try {
    return await (profiler ? profiler.waitFor(tap.step, () => packets.next()) : packets.next());
  } catch (error) {
    // The host's own errors, such as a file that cannot be read, already say what is wrong.
    const step = steps.find(({ id }) => id === tap.step);
    throw step && !(error instanceof InputError) ? nodeFailure(step, error) : error;
  }
}

/** Runs a plan over a whole input, after as many earlier passes as its whole-recording values need. */
export async function execute(plan: Plan, options: ExecuteOptions): Promise<void> {
  const found = new Map<string, Packet[]>();
  const known = (tap: Tap): Feed | undefined => {
    const packets = found.get(tap.address);
    return packets ? () => packets : options.known?.(tap);
  };
  const wanted = options.watchers.map(({ tap }) => tap);
  const steps = stepsBehind(plan.steps, wanted, (tap) => known(tap) !== undefined);
  await prepareSteps(steps, plan);

  const rounds = plan.live ? [] : earlierPasses(steps);
  const passes = rounds.length + 1;
  for (const [pass, round] of rounds.entries()) {
    const values = round
      .flatMap((step) => Object.values(step.outputs))
      .map((tap) => ({ tap, packets: [] as Packet[] }));
    const watchers = values.map(({ tap, packets }) => ({ tap, next: (packet: Packet) => void packets.push(packet) }));
    await runPass(plan, { ...options, watchers, known }, pass, passes);
    for (const { tap, packets } of values) found.set(tap.address, packets);
  }
  await runPass(plan, { ...options, known }, rounds.length, passes);
}
