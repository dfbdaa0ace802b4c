import { ReplaySubject, Subject, Subscription, type Observable } from 'rxjs';
import type { Packet, Timing } from '../declare/port.ts';
import type { Inlet } from './join.ts';

/**
 * What one output sends. Probes, hosts and readers of values subscribe to it as an rxjs stream. The nodes that read it
 * frame by frame are called directly, since a subscriber's layers would cost more than many a node's work.
 */
export class Channel {
  readonly #subject: Subject<Packet>;
  readonly #isValue: boolean;
  #isWatched: boolean;
  #ended = false;
  /** Replaced and never changed, so that a rewire cannot disturb a packet on its way. */
  #readers: readonly Inlet[] = [];
  #lastWasLent = false;

  constructor(timing: Timing) {
    this.#isWatched = this.#isValue = timing === 'value';
    this.#subject = this.#isValue ? new ReplaySubject<Packet>(1) : new Subject<Packet>();
  }

  watch(): Observable<Packet> {
    this.#isWatched = true;
    return this.#subject.asObservable();
  }

  get isHeard(): boolean {
    return this.#isWatched || this.#readers.length > 0;
  }

  connect(reader: Inlet): Subscription {
    if (this.#isValue || this.#ended) {
      return this.#subject.subscribe({
        next: ({ data, index }) => reader.next(data, index),
        complete: () => reader.complete(),
      });
    }
    this.#setReaders([...this.#readers, reader]);
    return new Subscription(() => this.#setReaders(this.#readers.filter((other) => other !== reader)));
  }

  send(data: unknown, index: number): void {
    if (this.#ended) return;
    this.#lastWasLent = !this.#isWatched;
    if (this.#isWatched) this.#subject.next({ index, data });
    const readers = this.#readers;
    for (let at = 0; at < readers.length; at++) readers[at].next(data, index);
  }

  complete(): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#subject.complete();
    for (const reader of this.#readers) reader.complete();
  }

  /** Nobody holds the data that was sent last. */
  isFree(): boolean {
    const readers = this.#readers;
    for (let at = 0; at < readers.length; at++) if (!readers[at].isDone?.()) return false;
    return this.#lastWasLent;
  }

  #setReaders(readers: readonly Inlet[]): void {
    this.#readers = readers;
    this.#lastWasLent = false;
  }
}

/** A running node's end of a channel. The channel outlives the node when the patch is rewired. */
export class Outlet {
  readonly port: string;
  readonly channel: Channel;
  readonly timing: Timing;
  isOpen = true;
  readonly #isChunked: boolean;
  #following = 0;

  constructor(port: string, channel: Channel, timing: Timing) {
    this.port = port;
    this.channel = channel;
    this.timing = timing;
    this.#isChunked = timing === 'samples';
  }

  /** Without an index, a packet follows the one before it. */
  emit(data: unknown, index: number = this.#following): void {
    this.#following = index + (this.#isChunked ? (data as ArrayLike<unknown>).length : 1);
    this.send(data, index);
  }

  send(data: unknown, index: number): void {
    if (this.isOpen) this.channel.send(data, index);
  }
}
