import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { messageOf } from '../../../graph-runtime/errors.ts';
import { ClippingWatch } from '../../../library/live/clipping-watch.ts';
import { LONGEST_WAIT } from '../../../library/live/defaults.ts';
import type { LiveEngine } from '../../../library/live/engine.ts';
import { problemsIn, type NodeModule } from '../../files/node-modules.ts';
import type { Captured, FromLiveWorker } from '../protocol.ts';
import { LiveProbe } from './live-probe.ts';

/** Seconds of input between two reports of the input, and between two of the probes. */
const [INPUT_REPORT, PROBE_REPORT] = [0.025, 0.08];
/** Once behind, it drops input until that has waited only this many seconds: one long gap harms fewer notes than many. */
const CAUGHT_UP = 0.05;

/** Feeds captured sound to the engine, and tells the page what comes of it. */
export class Listener {
  readonly #engine: LiveEngine;
  readonly #post: (message: FromLiveWorker) => void;
  readonly #modules: readonly NodeModule[];
  readonly #clipping: ClippingWatch;
  readonly #probes = new Map<number, LiveProbe[]>();
  #unreported: number[] = [];
  #probedAt = 0;
  #droppingSince?: number;

  constructor(engine: LiveEngine, post: (message: FromLiveWorker) => void, modules: readonly NodeModule[] = []) {
    this.#modules = modules;
    this.#engine = engine;
    this.#post = post;
    this.#clipping = new ClippingWatch(engine.sampleRate, (text) => post({ kind: 'warning', text }));
    engine.events().subscribe((event) => post({ kind: 'event', event }));
  }

  async setPatch(patch: Patch): Promise<void> {
    try {
      await this.#engine.setPatch(patch);
      this.#post({ kind: 'problems', problems: this.#engine.plan.problems });
    } catch (error) {
      this.#reportFailure(error);
    }
  }

  probe(id: number, addresses: readonly string[]): void {
    const probes = addresses.map((address) => new LiveProbe(this.#engine, address));
    this.#probes.set(id, probes);
  }

  unprobe(id: number): void {
    for (const probe of this.#probes.get(id) ?? []) probe.close();
    this.#probes.delete(id);
  }

  hear({ samples, sentAt }: Captured, now: number): void {
    const engine = this.#engine;
    const isLate = (now - sentAt) / 1000 > (this.#droppingSince === undefined ? LONGEST_WAIT : CAUGHT_UP);
    if (!isLate && this.#droppingSince !== undefined) {
      this.#post({ kind: 'dropped', span: { from: this.#droppingSince, to: engine.time } });
    }
    this.#droppingSince = isLate ? (this.#droppingSince ?? engine.time) : undefined;
    try {
      if (isLate) engine.skip(samples.length);
      else engine.push(samples);
    } catch (error) {
      this.#reportFailure(error);
    }
    this.#clipping.add([samples]);
    if (this.#unreported.push(...samples) >= INPUT_REPORT * engine.sampleRate) {
      this.#post({ kind: 'input', time: engine.time, samples: Float32Array.from(this.#unreported) });
      this.#unreported = [];
    }
    if (!isLate && engine.time - this.#probedAt >= PROBE_REPORT) this.#reportProbes();
  }

  #reportProbes(): void {
    this.#probedAt = this.#engine.time;
    for (const [id, probes] of this.#probes) {
      const [first, ...companions] = probes.map((probe) => probe.read());
      const readings = first ? [first, ...companions.flatMap((other) => other ?? [])] : 'This wire does not run live.';
      try {
        this.#post({ kind: 'readings', id, readings });
      } catch (error) {
        // A user's own port type may hold what cannot leave a worker, such as a function.
        this.#post({ kind: 'readings', id, readings: messageOf(error) });
      }
    }
  }

  #reportFailure(error: unknown): void {
    const failures = problemsIn(error, this.#modules);
    this.#post({ kind: 'problems', problems: [...failures, ...this.#engine.plan.problems] });
  }
}
