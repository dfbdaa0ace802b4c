import { Observable, Subject, Subscription, type Subscriber } from 'rxjs';
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import { timeOf, type Packet } from '../../graph-runtime/declare/port.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { InputError, quote, type Problem } from '../../graph-runtime/errors.ts';
import { stepsBehind, type Tap } from '../../graph-runtime/plan/plan.ts';
import { Circuit } from '../../graph-runtime/run/circuit.ts';
import type { NoteEvent } from '../../music/notes.ts';
import { checkSampleRate, refuseBytes } from '../audio-input.ts';
import { resultTap } from '../results.ts';
import type { PortItem } from '../run.ts';
import { Blocks } from './blocks.ts';
import { InputClock } from './input-clock.ts';
import { noteRoute, planLive, withoutSteps, type LivePlan } from './live-plan.ts';
import { SoundingNotes, type LiveEvent } from './sounding-notes.ts';

interface Probe {
  readonly address: string;
  readonly subscriber: Subscriber<PortItem>;
}

/**
 * Runs whatever can run of a patch on samples as they come. If a node fails, it stops with all that depends on it,
 * its notes end, and the call that caused the failure throws once its work is done. The engine stays usable.
 */
export class LiveEngine {
  readonly sampleRate: number;
  readonly #nodeSet: NodeSet;
  readonly #clock: InputClock;
  readonly #blocks: Blocks;
  readonly #notes: SoundingNotes;
  readonly #circuit: Circuit;
  readonly #events = new Subject<LiveEvent>();
  readonly #probes = new Set<Probe>();
  /** Subscribers hear nothing in the middle of a block, so they may call the engine back. */
  readonly #deliveries: (() => void)[] = [];
  #delivering = false;
  #plan: LivePlan;
  #running = new Set<string>();
  #route = '';
  #listening = new Subscription();
  #failure?: Error;
  #revision = 0;
  #ended = false;

  constructor(sampleRate: number, nodeSet: NodeSet) {
    checkSampleRate(sampleRate);
    const environment = { live: true, bindings: { audio: { sampleRate, open: () => [] } } };
    this.sampleRate = sampleRate;
    this.#nodeSet = nodeSet;
    this.#plan = { ...environment, steps: [], taps: new Map(), problems: [], blocked: [], values: [] };
    this.#circuit = new Circuit(environment);
    this.#clock = new InputClock(sampleRate);
    this.#blocks = new Blocks(sampleRate, (block) => this.#hear(block));
    this.#notes = new SoundingNotes(this.#clock, (event) => this.#deliveries.push(() => this.#events.next(event)));
  }

  /** The part of the patch that can run. */
  get plan(): LivePlan {
    return this.#plan;
  }

  /** Seconds of input so far. */
  get time(): number {
    return this.#clock.now;
  }

  get invalidSamples(): number {
    return this.#blocks.invalidSamples;
  }

  events(): Observable<LiveEvent> {
    return this.#events.asObservable();
  }

  /** It follows the address through every change of patch, and is silent while no such output can run. */
  port<Data = unknown>(address: string): Observable<PortItem<Data>> {
    return new Observable<PortItem>((subscriber) => {
      if (this.#ended) return subscriber.complete();
      const probe = { address, subscriber };
      this.#probes.add(probe);
      this.#connect();
      this.#deliver();
      return () => this.#probes.delete(probe);
    }) as Observable<PortItem<Data>>;
  }

  /** The old patch plays on until the new one is loaded. Of calls that overlap, the last one counts. */
  async setPatch(patch: Patch): Promise<readonly Problem[]> {
    const revision = ++this.#revision;
    const plan = await planLive(patch, this.#nodeSet, this.sampleRate);
    if (revision === this.#revision && !this.#ended) {
      this.#plan = plan;
      this.#connect();
      for (const [tap, packet] of plan.values) this.#guarded(() => this.#circuit.push(tap, packet));
      this.#settle();
    }
    return plan.problems;
  }

  push(samples: ArrayLike<number>): void {
    refuseBytes(samples);
    if (!(samples?.length >= 0))
      throw new InputError('Live input must be an array of samples, such as a Float32Array.');
    this.#blocks.add(samples);
    this.#settle();
  }

  /** Counts samples that were dropped, so that later times stay those of the input. */
  skip(samples: number): void {
    if (!Number.isInteger(samples) || samples < 0) {
      throw new InputError(`The number of samples to skip must be whole and not negative, but is ${quote(samples)}.`);
    }
    if (samples === 0) return;
    this.#blocks.flush();
    this.#clock.skip(samples);
    this.#settle();
  }

  /** The input is over: decides what the nodes still hold back, then stops. */
  end(): void {
    this.#blocks.flush();
    const { input } = this.#plan;
    if (input && !this.#ended) this.#guarded(() => this.#circuit.end(input));
    this.stop();
    this.#settle();
  }

  /** Ends the sounding notes, and starts no more. Later input is ignored. */
  stop(): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#listening.unsubscribe();
    this.#notes.releaseAll();
    this.#deliveries.push(() => {
      this.#events.complete();
      for (const { subscriber } of this.#probes) subscriber.complete();
    });
    this.#deliver();
    this.#circuit.dispose();
  }

  #hear(data: Float32Array): void {
    if (this.#ended) return;
    const { input } = this.#plan;
    const index = this.#clock.heard;
    this.#clock.heard += data.length;
    if (input) this.#guarded(() => this.#circuit.push(input, { index, data }));
    this.#guarded(() => this.#circuit.tick(this.#clock.heard / this.sampleRate));
    this.#deliver();
  }

  /** Runs the nodes that the notes and probes need, and those that already run: a loose wire must not cost their state. */
  #connect(): void {
    const plan = this.#plan;
    const notes = resultTap(plan, 'notes');
    const probed = [...this.#probes].flatMap((probe) => {
      const tap = plan.taps.get(probe.address);
      return tap ? [{ tap, probe }] : [];
    });
    const kept = plan.steps.filter(({ id }) => this.#running.has(id)).flatMap(({ outputs }) => Object.values(outputs));
    const steps = stepsBehind(plan.steps, [...(notes ? [notes] : []), ...probed.map(({ tap }) => tap), ...kept]);
    this.#running = new Set(steps.map(({ id }) => id));

    this.#listening.unsubscribe();
    this.#listening = new Subscription();
    const route = noteRoute(plan);
    if (route !== this.#route) this.#notes.releaseAll();
    this.#route = route;
    if (!this.#guarded(() => this.#circuit.rewire(steps))) return;
    const listen = (tap: Tap, next: (packet: Packet) => void): void =>
      this.#listening.add(this.#circuit.packets(tap).subscribe(next));
    if (notes) listen(notes, ({ data }) => this.#notes.take(data as NoteEvent));
    for (const { tap, probe } of probed) listen(tap, (packet) => this.#report(probe, tap, packet));
  }

  #report({ subscriber }: Probe, { format }: Tap, { index, data }: Packet): void {
    if (subscriber.closed) return;
    const clocked = format.timing === 'frames' || format.timing === 'samples';
    const time = clocked ? this.#clock.inputTime(timeOf(index, format)) : this.#clock.now;
    this.#deliveries.push(() => subscriber.next({ index, time, data }));
  }

  /** Tells whether the work succeeded. */
  #guarded(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      this.#failure ??= error as Error;
      const failed = this.#circuit.failedNodes();
      // Left in place, a join behind a dead node would queue its other inputs for ever.
      this.#plan = withoutSteps(this.#plan, failed.length > 0 ? failed : this.#running);
      this.#connect();
      return false;
    }
  }

  #deliver(): void {
    if (this.#delivering || this.#deliveries.length === 0) return;
    this.#delivering = true;
    for (const delivery of this.#deliveries) delivery();
    this.#deliveries.length = 0;
    this.#delivering = false;
  }

  #settle(): void {
    this.#deliver();
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
  }
}
