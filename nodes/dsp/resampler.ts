import type { Speex } from '@echogarden/speex-resampler-wasm/simd';

// Quality 5 keeps aliases below -100 dB, with a filter of 80 samples at the lower of the two rates.
const QUALITY = 5;
const FILTER_LENGTH = 80;
const BLOCK = 8192;

let speex: Speex | undefined;
let loading: Promise<void> | undefined;

export function loadResampler(): Promise<void> {
  loading ??= import('@echogarden/speex-resampler-wasm/simd')
    .then(({ default: load }) => load())
    .catch(async () => (await import('@echogarden/speex-resampler-wasm')).default())
    .then((loaded) => void (speex = loaded));
  return loading;
}

/** Seconds of input that the filter needs beyond the sample that it gives. */
export function resamplerDelay(fromRate: number, toRate: number): number {
  return FILTER_LENGTH / 2 / Math.min(fromRate, toRate);
}

export interface Resampler {
  process(samples: Float32Array): void;
  /** Sends the rest, so that the output lasts as long as the input did. */
  flush(): void;
  dispose(): void;
}

/** A streaming resampler with no time offset. `loadResampler` must have finished. */
export function createResampler(fromRate: number, toRate: number, send: (samples: Float32Array) => void): Resampler {
  const wasm = speex;
  if (!wasm) throw new Error('The resampler is not loaded');
  const inputAt = wasm._malloc(4 * (2 * BLOCK + 2));
  const [outputAt, lengthsAt] = [inputAt + 4 * BLOCK, inputAt + 8 * BLOCK];
  const state = wasm._speex_resampler_init(1, Math.round(fromRate), Math.round(toRate), QUALITY, 0);
  wasm._speex_resampler_skip_zeros(state);
  let [received, sent] = [0, 0];

  const convert = (samples: Float32Array): void => {
    const owed = Math.ceil((received * toRate) / fromRate);
    for (let from = 0; from < samples.length;) {
      const block = samples.subarray(from, from + BLOCK);
      wasm.HEAPF32.set(block, inputAt / 4);
      wasm.HEAPU32.set([block.length, BLOCK], lengthsAt / 4);
      wasm._speex_resampler_process_float(state, 0, inputAt, lengthsAt, outputAt, lengthsAt + 4);
      from += wasm.HEAPU32[lengthsAt / 4];
      const count = Math.min(wasm.HEAPU32[lengthsAt / 4 + 1], owed - sent);
      sent += count;
      if (count > 0) send(wasm.HEAPF32.slice(outputAt / 4, outputAt / 4 + count));
    }
  };
  return {
    process: (samples) => {
      received += samples.length;
      convert(samples);
    },
    flush: () => convert(new Float32Array(Math.ceil(2 * resamplerDelay(fromRate, toRate) * fromRate))),
    dispose: () => {
      wasm._speex_resampler_destroy(state);
      wasm._free(inputAt);
    },
  };
}
