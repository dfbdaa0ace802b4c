// The transforms of dsp/plain-fft.ts, on WebAssembly SIMD.
import { coarseGrid } from '../half-band.ts';
import type { Machine } from './machine.ts';
import type { FftKernels } from './plain.ts';

export const SMALLEST_FFT = 64;

export function simdFftKernels({ routines, slots, put, take }: Machine): FftKernels {
  const { first, second, third } = slots;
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
    createEvenInverse(size, bins, lags, weights) {
      const band = weights?.subarray(0, Math.min(bins, weights.findLastIndex((weight) => weight !== 0) + 1));
      const used = band?.length ?? bins;
      const grid = coarseGrid(used, size, lags, SMALLEST_FFT);
      return (values, into) => {
        put(first, used < values.length ? values.subarray(0, used) : values);
        if (band) {
          put(second, band);
          routines.multiply(first, second, used);
        }
        routines.inverseOfEven(first, used, grid.size, grid.lags, 1 / size, second);
        let result = first;
        for (const doubling of grid.doublings) {
          const finer = result === first ? second : first;
          put(third, doubling.weights);
          routines.doubleGrid(result, third, doubling.weights.length, finer, doubling.outputs);
          result = finer;
        }
        take(result, into);
      };
    },
  };
}
