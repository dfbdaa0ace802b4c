// The transforms of nodes/dsp/plain-fft.ts, on WebAssembly SIMD.
import type { Machine } from './machine.ts';
import type { FftKernels } from './plain.ts';

export const SMALLEST_FFT = 64;

export function simdFftKernels({ routines, slots, put, take }: Machine): FftKernels {
  const { first, second } = slots;
  return {
    transform(block, size, into) {
      put(first, block);
      routines.transform(first, block.length, size, into.length / 2, 1, second);
      take(first, into);
    },
    magnitudes(block, size, gain, into) {
      put(first, block);
      routines.magnitudes(first, block.length, size, into.length, gain, second);
      take(first, into);
    },
    inverseOfEven(values, weights, size, into) {
      const bins = Math.min(values.length, weights?.length ?? Infinity);
      put(first, values);
      if (weights) {
        put(second, weights);
        routines.multiply(first, second, bins);
      }
      routines.inverseOfEven(first, bins, size, into.length, 1 / size, second);
      take(first, into);
    },
  };
}
