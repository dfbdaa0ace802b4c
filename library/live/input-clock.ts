/** No node holds a result back for longer, so older gaps no longer matter one by one. */
const REMEMBERED_SECONDS = 120;

/**
 * The nodes hear one unbroken stream, so that none of them needs to know of dropped input. This clock turns their
 * times back into those of the input.
 */
export class InputClock {
  /** Samples that the nodes have heard. */
  heard = 0;
  readonly #sampleRate: number;
  /** From `at` heard samples on, the input is `lost` samples further. */
  readonly #gaps = [{ at: -Infinity, lost: 0 }];

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
  }

  /** Seconds of input so far, dropped stretches included. */
  get now(): number {
    return (this.heard + this.#gaps[this.#gaps.length - 1].lost) / this.#sampleRate;
  }

  skip(samples: number): void {
    const gaps = this.#gaps;
    const last = gaps[gaps.length - 1];
    if (last.at === this.heard) last.lost += samples;
    else gaps.push({ at: this.heard, lost: last.lost + samples });
    while (gaps.length > 1 && gaps[1].at < this.heard - REMEMBERED_SECONDS * this.#sampleRate) gaps.shift();
  }

  inputTime(heardSeconds: number): number {
    const gap = this.#gaps.findLast(({ at }) => at <= heardSeconds * this.#sampleRate) ?? this.#gaps[0];
    return heardSeconds + gap.lost / this.#sampleRate;
  }
}
