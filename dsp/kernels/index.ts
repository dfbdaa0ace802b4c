// Chooses between the SIMD kernels and their plain twins. A node asks once, while it sets up.
import { LONGEST_ARRAY, loadMachine } from './machine.ts';
import { plainFftKernels, plainKernels, type FftKernels, type Kernels } from './plain.ts';
import { simdKernels } from './simd.ts';
import { simdFftKernels, SMALLEST_FFT } from './simd-fft.ts';

let simd: { kernels: Kernels; fftKernels: FftKernels } | null | undefined;

function loadSimd(): typeof simd {
  if (simd !== undefined) return simd;
  const machine = loadMachine();
  return (simd = machine ? { kernels: simdKernels(machine), fftKernels: simdFftKernels(machine) } : null);
}

export function hasSimd(): boolean {
  return Boolean(loadSimd());
}

/** The fastest kernels for arrays of up to this length. */
export function kernelsFor(length: number): Kernels {
  return (length <= LONGEST_ARRAY && loadSimd()?.kernels) || plainKernels;
}

export interface TransformClock {
  milliseconds: number;
}

let transformClock: TransformClock | undefined;

/** The transforms of nodes that are set up from now on add their time to this clock. `undefined` ends that. */
export function clockTransforms(clock: TransformClock | undefined): void {
  transformClock = clock;
}

function clocked(kernels: FftKernels, clock: TransformClock): FftKernels {
  const timed =
    <Arguments extends unknown[]>(kernel: (...values: Arguments) => void) =>
    (...values: Arguments): void => {
      const start = performance.now();
      kernel(...values);
      clock.milliseconds += performance.now() - start;
    };
  return {
    createEvenInverse: (...settings) => timed(kernels.createEvenInverse(...settings)),
    magnitudes: timed(kernels.magnitudes),
    transform: timed(kernels.transform),
  };
}

export function fftKernelsFor(size: number): FftKernels {
  const kernels = (size >= SMALLEST_FFT && size <= LONGEST_ARRAY && loadSimd()?.fftKernels) || plainFftKernels;
  return transformClock ? clocked(kernels, transformClock) : kernels;
}
