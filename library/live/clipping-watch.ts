import { mixChannels } from '../../formats/audio/mono-source.ts';
import { isValidSample } from './blocks.ts';

/** Long enough that one loud attack does not count as heavy clipping. */
const STRETCH_SECONDS = 2;

/** Warns once if live input is heavily clipped. Each stretch of it is judged as a recording is, in the same words. */
export class ClippingWatch {
  readonly #sampleRate: number;
  readonly #onWarning: (message: string) => void;
  readonly #length: number;
  /** One channel after the other, since mixing would hide their flat tops. */
  #stretch?: Float32Array;
  #filled = 0;
  #hasWarned = false;

  constructor(sampleRate: number, onWarning: (message: string) => void) {
    this.#sampleRate = sampleRate;
    this.#onWarning = onWarning;
    this.#length = Math.round(STRETCH_SECONDS * sampleRate);
  }

  /** The number of channels must not change. */
  add(channels: readonly Float32Array[]): void {
    for (let at = 0; at < channels[0].length && !this.#hasWarned; at++) {
      const stretch = (this.#stretch ??= new Float32Array(channels.length * this.#length));
      for (let channel = 0; channel < channels.length; channel++) {
        const sample = channels[channel][at];
        if (isValidSample(sample)) stretch[channel * this.#length + this.#filled] = sample;
      }
      if (++this.#filled < this.#length) continue;
      [this.#stretch, this.#filled] = [undefined, 0];
      void this.#judge(stretch);
    }
  }

  /** One channel of valid samples can have no other fault. */
  async #judge(stretch: Float32Array): Promise<void> {
    const onWarning = (message: string): void => {
      if (!this.#hasWarned) this.#onWarning(message);
      this.#hasWarned = true;
    };
    // The warning comes of reading to the end.
    for await (const chunk of mixChannels([stretch], this.#sampleRate, { name: 'The input', onWarning }).open())
      void chunk;
  }
}
