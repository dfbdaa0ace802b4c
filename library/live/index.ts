import type { Observable } from 'rxjs';
import type { AnyNode, NodeSet } from '../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import type { Problem } from '../../graph-runtime/errors.ts';
import { nodeSetWith } from '../node-set.ts';
import { assertRunnable, requireTap } from '../results.ts';
import type { PortItem } from '../run.ts';
import { LiveEngine } from './engine.ts';
import type { LiveEvent } from './sounding-notes.ts';

export type { LiveEvent };

export interface LiveOptions {
  /** Of the samples that you will push, in Hz. */
  readonly sampleRate: number;
  /** Your own node types, made with `defineNode`. */
  readonly nodes?: readonly AnyNode[];
}

/** A patch that listens. Subscribers have heard all that a chunk decides when `push` returns. */
export interface LiveRun {
  /** Each `noteOn` gets one `noteOff`. It completes when the run ends or stops. */
  events(): Observable<LiveEvent>;
  /** What an output sends from now on. The address is `node.port`, or `outer/inner.port`. */
  port<Data = unknown>(address: string): Observable<PortItem<Data>>;
  /** Takes mono samples with full scale at ±1, and copies them. If a node fails, it ends that node's notes and throws. */
  push(samples: ArrayLike<number>): void;
  /** Counts samples that you had to drop, so that later times stay those of the input. */
  skip(samples: number): void;
  /** Changes the patch while it runs. Unchanged nodes keep their state. It gives the problems, and runs what it can. */
  setPatch(patch: Patch): Promise<readonly Problem[]>;
  /** The input is over: decides what the nodes still hold back, and ends every note. */
  end(): void;
  /** Ends every note at once, and decides nothing more. */
  stop(): void;
}

/** An engine on a patch that must be free of errors. */
export async function startEngine(patch: Patch, nodeSet: NodeSet, sampleRate: number): Promise<LiveEngine> {
  const engine = new LiveEngine(sampleRate, nodeSet);
  try {
    await engine.setPatch(patch);
    assertRunnable(engine.plan);
    return engine;
  } catch (error) {
    engine.stop();
    throw error;
  }
}

/** Checks a patch and loads what it needs. Throws a `PatchError` if it cannot run. */
export async function createLiveRun(patch: Patch, options: LiveOptions): Promise<LiveRun> {
  const engine = await startEngine(patch, nodeSetWith(options?.nodes), options?.sampleRate);
  return {
    events: () => engine.events(),
    port: <Data>(address: string) => {
      requireTap(engine.plan, address);
      return engine.port<Data>(address);
    },
    push: (samples) => engine.push(samples),
    skip: (samples) => engine.skip(samples),
    setPatch: (next) => engine.setPatch(next),
    end: () => engine.end(),
    stop: () => engine.stop(),
  };
}
