import type { NoteEvent } from '../../music/notes.ts';
import type { InputClock } from './input-clock.ts';

/** The start or the end of a note. Times are seconds from the start of the input. */
export interface LiveEvent {
  readonly type: 'noteOn' | 'noteOff';
  readonly midi: number;
  readonly hz: number;
  /** 1 to 127. A `noteOff` has the velocity and the frequency of the whole note. */
  readonly velocity: number;
  /** The estimated onset or offset. */
  readonly time: number;
  /** How much input the decision needed. */
  readonly decidedAt: number;
}

const within = (value: number, low: number, high: number): number => (value > low ? Math.min(value, high) : low);

/** Whatever a patch sends, each `noteOn` that passes here gets one `noteOff`, and there is no other. */
export class SoundingNotes {
  readonly #sounding = new Map<number, LiveEvent>();
  readonly #clock: InputClock;
  readonly #send: (event: LiveEvent) => void;

  constructor(clock: InputClock, send: (event: LiveEvent) => void) {
    this.#clock = clock;
    this.#send = send;
  }

  take(event: NoteEvent): void {
    const { midi, hz } = event;
    if (!Number.isInteger(midi) || midi < 0 || midi > 127) return;
    const velocity = within(Math.round(event.velocity), 1, 127);
    const decidedAt = this.#clock.now;
    const time = within(this.#clock.inputTime(event.type === 'noteOn' ? event.onset : event.offset), 0, decidedAt);
    const earlier = this.#sounding.get(midi);
    if (earlier) this.#end(earlier, time, event.type === 'noteOff' ? { hz, velocity } : earlier);
    if (event.type === 'noteOff') return;
    const start: LiveEvent = { type: 'noteOn', midi, hz, velocity, time, decidedAt };
    this.#sounding.set(midi, start);
    this.#send(start);
  }

  releaseAll(): void {
    for (const start of this.#sounding.values()) this.#end(start, this.#clock.now, start);
  }

  #end({ midi, time: onset }: LiveEvent, time: number, { hz, velocity }: Pick<LiveEvent, 'hz' | 'velocity'>): void {
    this.#sounding.delete(midi);
    this.#send({ type: 'noteOff', midi, hz, velocity, time: Math.max(onset, time), decidedAt: this.#clock.now });
  }
}
