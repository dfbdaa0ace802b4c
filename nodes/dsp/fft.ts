import type { Pffft } from '@echogarden/pffft-wasm/simd';
import FftJs from 'fft.js';

/** A real FFT that works between two buffers of its own. Read the buffers anew after each call of `createFft`. */
export interface Fft {
  readonly size: number;
  /** `size` samples. */
  readonly signal: Float32Array;
  /** Real and imaginary parts in turn, for bins 0 to size / 2. */
  readonly spectrum: Float32Array;
  /** From `signal` to `spectrum`, unscaled. */
  forward(): void;
  /** From `spectrum` to `signal`, without the factor 1 / size. It may spoil `spectrum`. */
  inverse(): void;
}

const SMALLEST_SIMD_SIZE = 32;
const [REAL, FORWARD, BACKWARD] = [0, 0, 1];

let pffft: Pffft | undefined;
let loading: Promise<boolean> | undefined;
const simdFfts = new Map<number, Fft>();

/** Loads the WebAssembly SIMD FFT, and tells whether it is there. Until then, or without it, fft.js does the work. */
export function loadSimdFft(): Promise<boolean> {
  loading ??= import('@echogarden/pffft-wasm/simd')
    .then(async ({ default: load }) => Boolean((pffft = await load())))
    .catch(() => false);
  return loading;
}

export function createPlainFft(size: number): Fft {
  const fft = new FftJs(size);
  const [signal, spectrum] = [new Float32Array(size), new Float32Array(size + 2)];
  const [bins, samples] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  return {
    size,
    signal,
    spectrum,
    forward() {
      fft.realTransform(bins, signal);
      spectrum.set(bins.subarray(0, size + 2));
    },
    inverse() {
      bins.set(spectrum);
      fft.completeSpectrum(bins);
      fft.inverseTransform(samples, bins);
      for (let at = 0; at < size; at++) signal[at] = samples[2 * at] * size;
    },
  };
}

function createSimdFft(wasm: Pffft, size: number): Fft {
  const setup = wasm._pffft_new_setup(size, REAL);
  const [signalAt, spectrumAt, workAt] = [size, size + 2, size].map((floats) => wasm._pffft_aligned_malloc(4 * floats));
  // Views die when the heap grows, so they are made when asked for.
  const view = (address: number, length: number): Float32Array =>
    wasm.HEAPF32.subarray(address / 4, address / 4 + length);
  return {
    size,
    get signal() {
      return view(signalAt, size);
    },
    get spectrum() {
      return view(spectrumAt, size + 2);
    },
    // PFFFT keeps the Nyquist bin where bin 0's imaginary part would be.
    forward() {
      wasm._pffft_transform_ordered(setup, signalAt, spectrumAt, workAt, FORWARD);
      const { spectrum } = this;
      spectrum[size] = spectrum[1];
      spectrum[1] = spectrum[size + 1] = 0;
    },
    inverse() {
      const { spectrum } = this;
      spectrum[1] = spectrum[size];
      wasm._pffft_transform_ordered(setup, spectrumAt, signalAt, workAt, BACKWARD);
    },
  };
}

/** `size` is a power of two. Callers share the buffers, so fill, transform and read them in one go. */
export function createFft(size: number): Fft {
  if (!(size >= 2 && Number.isInteger(Math.log2(size))))
    throw new RangeError(`An FFT size must be a power of two, not ${size}`);
  if (!pffft || size < SMALLEST_SIMD_SIZE) return createPlainFft(size);
  const fft = simdFfts.get(size) ?? createSimdFft(pffft, size);
  simdFfts.set(size, fft);
  return fft;
}
