import { LONGEST_WAIT } from '../../../library/live/defaults.ts';

/** Seconds of audio that are read ahead. Only a file gets so far, and it can wait. */
const MOST_HELD = 20;
/** Seconds over which the speed of the source is measured. */
const WINDOW = 1;
/** Seconds of audio for each second, from a real-time source: in one window, and at most in two together. */
const REAL_TIME = { least: 0.45, most: 1.55, mostOnAverage: 1.1 };

/**
 * Input that waits to be processed. A pipe does not say whether a microphone or a file is behind it, but its speed
 * does, as long as it is read eagerly. Only input that comes in real time is ever dropped.
 */
export class Backlog {
  readonly #sampleRate: number;
  readonly #waiting: { samples: Float32Array; arrival: number }[] = [];
  #held = 0;
  #dropped = 0;
  #window?: { start: number; samples: number; heldBack: boolean };
  #lastSpeed = Infinity;
  #realTime = false;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
  }

  get isEmpty(): boolean {
    return this.#held === 0;
  }

  /** The reader should pause. */
  get isFull(): boolean {
    return this.#held >= MOST_HELD * this.#sampleRate;
  }

  /** `now` is in seconds, by any steady clock. */
  add(samples: Float32Array, now: number): void {
    this.#measure(samples.length, now);
    if (this.#realTime && this.#waiting.length > 0 && now - this.#waiting[0].arrival > LONGEST_WAIT) {
      // All of it goes, because one long gap harms fewer notes than many short ones.
      this.#dropped += this.#held;
      this.#held = 0;
      this.#waiting.length = 0;
    }
    this.#waiting.push({ samples, arrival: now });
    this.#held += samples.length;
    if (this.isFull && this.#window) this.#window.heldBack = true;
  }

  /** The oldest samples, `most` at most, and how many were dropped just before them. */
  take(most: number): { dropped: number; samples: Float32Array } {
    const [oldest] = this.#waiting;
    const taken = { dropped: this.#dropped, samples: oldest.samples.subarray(0, most) };
    oldest.samples = oldest.samples.subarray(most);
    if (oldest.samples.length === 0) this.#waiting.shift();
    this.#held -= taken.samples.length;
    this.#dropped = 0;
    return taken;
  }

  #measure(samples: number, now: number): void {
    const window = (this.#window ??= { start: now, samples: -samples, heldBack: false });
    window.samples += samples;
    if (now - window.start < WINDOW) return;
    const speed = window.heldBack ? Infinity : window.samples / this.#sampleRate / (now - window.start);
    const speeds = [this.#lastSpeed, speed];
    const plausible = speeds.every((each) => each >= REAL_TIME.least && each <= REAL_TIME.most);
    // Once found, real time is not doubted for the jitter of a busy machine.
    this.#realTime = plausible && (this.#realTime || (this.#lastSpeed + speed) / 2 <= REAL_TIME.mostOnAverage);
    this.#lastSpeed = speed;
    this.#window = { start: now, samples: 0, heldBack: false };
  }
}
