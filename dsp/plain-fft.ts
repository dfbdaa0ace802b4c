// The transforms on fft.js: the fallback of the SIMD kernels, and what they are tested against.
import FftJs from 'fft.js';

const transforms = new Map<number, { fft: FftJs; signal: Float64Array; spectrum: Float64Array }>();

/** The result is spoilt by the next call. */
function binsOf(block: Float32Array | Float64Array, size: number): Float64Array {
  const { fft, signal, spectrum } = transforms.get(size) ?? {
    fft: new FftJs(size),
    signal: new Float64Array(size),
    spectrum: new Float64Array(2 * size),
  };
  transforms.set(size, { fft, signal, spectrum });
  signal.fill(0, block.length).set(block);
  fft.realTransform(spectrum, signal);
  return spectrum;
}

/** The first bins of the DFT of a block that is zero-padded to `size`, with real and imaginary parts in turn. */
export function transform(block: Float32Array, size: number, into: Float32Array): void {
  into.set(binsOf(block, size).subarray(0, into.length));
}

/** The magnitudes of those bins, times `gain`. */
export function magnitudes(block: Float32Array, size: number, gain: number, into: Float32Array): void {
  const bins = binsOf(block, size);
  for (let bin = 0; bin < into.length; bin++) {
    into[bin] = gain * Math.sqrt(bins[2 * bin] * bins[2 * bin] + bins[2 * bin + 1] * bins[2 * bin + 1]);
  }
}

/** Writes the first lags of the inverse DFT of a real, even spectrum, which is given from bin 0. */
export type EvenInverse = (values: Float32Array, into: Float32Array) => void;

/** `weights`, if there are any, multiply the bins. */
export function createEvenInverse(size: number, bins: number, lags: number, weights?: Float32Array): EvenInverse {
  const mirrored = new Float64Array(size);
  return (values, into) => {
    for (let bin = 0; bin < Math.min(bins, weights?.length ?? bins); bin++) {
      mirrored[bin] = mirrored[(size - bin) % size] = values[bin] * (weights?.[bin] ?? 1);
    }
    // For such a sequence the inverse differs from the forward transform only in scale.
    const transformed = binsOf(mirrored, size);
    for (let lag = 0; lag < lags; lag++) into[lag] = transformed[2 * lag] / size;
  };
}
