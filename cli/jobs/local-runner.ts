// Spreads jobs over this machine's cores.
import { statSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '../../graph-runtime/errors.ts';
import { STANDARD_STREAM } from '../audio-file.ts';
import { warn } from '../messages.ts';
import type { JobHost, Workplace } from './host.ts';
import { audioOf, type Job, type ResultOf, type Runner } from './job.ts';
import { perform, replay } from './perform.ts';
import { startThread, type Thread } from './thread.ts';

/** While the main thread works, it stops this often to hand out jobs and to hear signals. */
const TURN_MS = 4;

/** A new thread cannot load TypeScript, so only the built program has threads. */
const IS_BUILT = !import.meta.url.endsWith('.ts');

/** A thread, or undefined for the main thread. */
type Lane = Thread | undefined;

interface Waiting {
  readonly job: Job;
  readonly isPipe: boolean;
  start(lane: Lane): void;
}

/** A pipe is copied to a temporary file, which only the main thread can remove at a signal. */
function isPipe(path: string): boolean {
  try {
    return path === STANDARD_STREAM || !statSync(path).isFile();
  } catch {
    return false;
  }
}

export class LocalRunner implements Runner {
  private readonly workplace: Workplace;
  private readonly threads: Promise<Thread>[];
  private readonly idle = new Set<Lane>();
  private readonly waiting: Waiting[] = [];
  /** A search comes back to each recording many times, and must find its cache there. */
  private readonly homes = new Map<string, Lane>();
  /** Those that work, or are starting. */
  private lanes: number;
  private closed = false;

  /** The main thread is one of the `count`, unless it is `reserved`. A thread gets no job until it has started. */
  constructor(count: number, workplace: Workplace, { reserved = false } = {}) {
    const lanes = IS_BUILT ? count : 1;
    this.lanes = lanes;
    const mainWorks = !reserved || !IS_BUILT;
    this.workplace = { ...workplace, cacheBytes: (workplace.cacheBytes ?? 0) / lanes };
    if (mainWorks) this.idle.add(undefined);
    this.threads = Array.from({ length: mainWorks ? lanes - 1 : lanes }, () => startThread(this.workplace));
    let failed = false;
    for (const starting of this.threads) {
      starting
        .then(async (thread) => {
          await thread.ready;
          this.release(thread);
        })
        .catch((error: unknown) => {
          if (mainWorks || failed) this.lanes--;
          this.dispatch();
          if (this.closed || failed) return;
          failed = true;
          warn(`A thread could not start, so the work will take longer: ${messageOf(error)}`);
          if (!mainWorks) this.release(undefined);
        });
    }
  }

  async run<Given extends Job>(job: Given, host: JobHost = {}): Promise<ResultOf<Given>> {
    const lane = await new Promise<Lane>((start) => {
      this.waiting.push({ job, start, isPipe: this.threads.length > 0 && isPipe(audioOf(job)) });
      this.dispatch();
    });
    if (lane) return replay<Given>(await lane.run(job, host.onProgress).finally(() => this.release(lane)), host);
    try {
      host.signal?.throwIfAborted();
      return (await perform(job, this.workplace, takingTurns(host))) as ResultOf<Given>;
    } finally {
      // The caller finishes this job's files before the next job begins.
      setImmediate(() => this.release(lane));
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.allSettled(this.threads.map(async (thread) => (await thread).end()));
  }

  private release(lane: Lane): void {
    this.idle.add(lane);
    this.dispatch();
  }

  private dispatch(): void {
    if (this.closed) return;
    for (const lane of this.idle) {
      const at = this.waiting.findIndex((waiting) => this.suits(waiting, lane));
      if (at < 0) continue;
      const [next] = this.waiting.splice(at, 1);
      if ('search' in next.job) this.homes.set(audioOf(next.job), lane);
      this.idle.delete(lane);
      next.start(lane);
      // A new home may have given the turn to a lane that was passed over.
      return this.dispatch();
    }
  }

  private suits({ job, isPipe }: Waiting, lane: Lane): boolean {
    if (isPipe) return lane === undefined;
    if (!('search' in job)) return true;
    if (this.homes.has(audioOf(job))) return this.homes.get(audioOf(job)) === lane;
    // Homes are dealt out in turn. A search may open with jobs so short that one lane would take all before the next starts.
    return [...this.homes.values()].filter((home) => home === lane).length <= this.homes.size / this.lanes;
  }
}

function takingTurns(host: JobHost): JobHost {
  let next = 0;
  return {
    ...host,
    onProgress(share) {
      if (performance.now() < next) return undefined;
      next = performance.now() + TURN_MS;
      return nextTurn().then(() => host.onProgress?.(share));
    },
  };
}
