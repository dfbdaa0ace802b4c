// Chooses between the SIMD kernels and their plain twins. A node asks once, while it sets up.
import { LONGEST_ARRAY, loadMachine } from './machine.ts';
import { plainFftKernels, plainKernels, type FftKernels, type Kernels } from './plain.ts';
import { simdFftKernels, SMALLEST_FFT } from './simd-fft.ts';
import { simdKernels } from './simd.ts';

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

export function fftKernelsFor(size: number): FftKernels {
  return (size >= SMALLEST_FFT && size <= LONGEST_ARRAY && loadSimd()?.fftKernels) || plainFftKernels;
}
