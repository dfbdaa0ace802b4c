import type { Subscription } from 'rxjs';
import type { Packet } from '../../../graph-runtime/declare/port.ts';
import type { Tap } from '../../../graph-runtime/plan/plan.ts';
import type { LiveEngine } from '../../../library/live/engine.ts';
import type { PortItem } from '../../../library/run.ts';
import type { NoteEvent } from '../../../music/notes.ts';
import type { Reading } from '../../worker/protocol.ts';
import { copySamples } from '../../worker/samples.ts';

/** Seconds of audio that a probe shows. */
const WAVEFORM = 0.05;

/** Holds what a wire carries now, in the form that probes of a recording have. */
export class LiveProbe {
  readonly #engine: LiveEngine;
  readonly #address: string;
  readonly #subscription: Subscription;
  /** The stream that the items came from. After a rewire the address may carry another. */
  #tap?: Tap;
  #items: PortItem[] = [];

  constructor(engine: LiveEngine, address: string) {
    this.#engine = engine;
    this.#address = address;
    this.#subscription = engine.port(address).subscribe((item) => this.#keep(item));
  }

  /** `undefined` while the wire cannot run. */
  read(): Reading | undefined {
    const tap = this.#currentTap();
    if (!tap) return undefined;
    const { format, loopDepth } = tap;
    const last = this.#items.at(-1);
    const now = this.#engine.time;
    if (format.type === 'notes') {
      const data = this.#items.map((item) => ({ ...(item.data as NoteEvent), offset: now }));
      return { format, loopDepth, time: now, data };
    }
    if (!last || format.timing !== 'samples') return { format, loopDepth, time: last?.time ?? now, data: last?.data };
    const data = new Float32Array(Math.round(WAVEFORM * format.sampleRate));
    copySamples(this.#items as Packet<Float32Array>[], last.index - data.length, data);
    return { format, loopDepth, time: last.time - WAVEFORM, data };
  }

  close(): void {
    this.#subscription.unsubscribe();
  }

  #currentTap(): Tap | undefined {
    const tap = this.#engine.plan.taps.get(this.#address);
    if (tap?.key !== this.#tap?.key) this.#items = [];
    return (this.#tap = tap);
  }

  #keep(item: PortItem): void {
    const format = this.#currentTap()?.format;
    if (format?.type === 'notes') {
      const { type, midi } = item.data as NoteEvent;
      this.#items = this.#items.filter(({ data }) => (data as NoteEvent).midi !== midi);
      if (type === 'noteOn') this.#items.push(item);
    } else if (format?.timing === 'samples') {
      this.#items.push(item);
      while (this.#items.length > 1 && this.#items[1].index < item.index - WAVEFORM * format.sampleRate)
        this.#items.shift();
    } else {
      this.#items = [item];
    }
  }
}
