import { fftKernelsFor } from './kernels/index.ts';

/** A real FFT that works between two buffers of its own. */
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

/** The Hartley transform of the signal that has this spectrum. Taken twice, it gives the signal times its length. */
function toHartley(spectrum: Float32Array, into: Float32Array): void {
  const half = into.length / 2;
  into[0] = spectrum[0];
  into[half] = spectrum[2 * half];
  for (let bin = 1; bin < half; bin++) {
    into[bin] = spectrum[2 * bin] - spectrum[2 * bin + 1];
    into[into.length - bin] = spectrum[2 * bin] + spectrum[2 * bin + 1];
  }
}

/** `size` is a power of two. */
export function createFft(size: number): Fft {
  if (!(size >= 2 && Number.isInteger(Math.log2(size))))
    throw new RangeError(`An FFT size must be a power of two, not ${size}`);
  const kernels = fftKernelsFor(size);
  const [signal, spectrum] = [new Float32Array(size), new Float32Array(size + 2)];
  const forward = (): void => kernels.transform(signal, size, spectrum);
  const inverse = (): void => {
    toHartley(spectrum, signal);
    forward();
    toHartley(spectrum, signal);
  };
  return { size, signal, spectrum, forward, inverse };
}
