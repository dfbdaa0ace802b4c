/** A decision waits for the end of its block, so a block lasts 2 ms at most. */
const LONGEST_BLOCK_SECONDS = 0.002;
/** Full scale is 1. One wild sample would otherwise deafen a running level for minutes. */
const LOUDEST_SAMPLE = 8;

export const isValidSample = (sample: number): boolean => Math.abs(sample) <= LOUDEST_SAMPLE;

/** Cuts chunks of any length into blocks of one length, so that no result depends on how the input arrives. */
export class Blocks {
  /** Samples that were NaN or far beyond full scale, and became 0. */
  invalidSamples = 0;
  readonly #send: (block: Float32Array) => void;
  readonly #size: number;
  #block: Float32Array;
  #filled = 0;

  constructor(sampleRate: number, send: (block: Float32Array) => void) {
    this.#size = 2 ** Math.floor(Math.log2(sampleRate * LONGEST_BLOCK_SECONDS));
    this.#block = new Float32Array(this.#size);
    this.#send = send;
  }

  add(samples: ArrayLike<number>): void {
    for (let at = 0; at < samples.length; at++) {
      const sample = samples[at];
      if (isValidSample(sample)) this.#block[this.#filled] = sample;
      else this.invalidSamples++;
      if (++this.#filled === this.#size) this.flush();
    }
  }

  /** Sends the block as far as it is filled. */
  flush(): void {
    if (this.#filled === 0) return;
    const block = this.#filled === this.#size ? this.#block : this.#block.subarray(0, this.#filled);
    this.#block = new Float32Array(this.#size);
    this.#filled = 0;
    this.#send(block);
  }
}
