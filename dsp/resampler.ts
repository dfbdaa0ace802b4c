import { kernelsFor } from './kernels/index.ts';
import { designPolyphase, FILTER_LENGTH } from './polyphase.ts';

/** The most samples that are taken in, or sent, at a time. */
const BLOCK = 8192;

/** Seconds of input that the filter needs beyond the sample that it gives. */
export function resamplerDelay(fromRate: number, toRate: number, length: number = FILTER_LENGTH): number {
  return length / 2 / Math.min(fromRate, toRate);
}

export interface Resampler {
  process(samples: Float32Array): void;
  /** Sends the rest, so that the output lasts as long as the input did. */
  flush(): void;
}

/** A streaming resampler with no time offset. */
export function createResampler(
  fromRate: number,
  toRate: number,
  send: (samples: Float32Array) => void,
  length: number = FILTER_LENGTH,
): Resampler {
  const filter = designPolyphase(Math.round(fromRate), Math.round(toRate), length);
  const { step, phases, taps } = filter;
  const pending = new Float32Array(taps + BLOCK);
  const kernels = kernelsFor(pending.length);
  // Zeros stand before the input, so that the first output is centred on its first sample.
  let filled = taps / 2 - 1;
  /** Where the next output's taps start in `pending`, counted in phases. */
  let position = 0;

  const sendReady = (): void => {
    for (;;) {
      const count = Math.min(BLOCK, Math.ceil(((filled - taps + 1) * phases - position) / step));
      if (count <= 0) break;
      const output = new Float32Array(count);
      kernels.applyPolyphase(
        pending.subarray(Math.floor(position / phases), filled),
        filter,
        position % phases,
        output,
      );
      position += count * step;
      send(output);
    }
    const used = Math.floor(position / phases);
    pending.copyWithin(0, used, filled);
    filled -= used;
    position -= used * phases;
  };
  const process = (samples: Float32Array): void => {
    for (let from = 0; from < samples.length; from += BLOCK) {
      const block = samples.subarray(from, from + BLOCK);
      pending.set(block, filled);
      filled += block.length;
      sendReady();
    }
  };
  return { process, flush: () => process(new Float32Array(taps / 2)) };
}
