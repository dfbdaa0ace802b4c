// The sums behind a stream's mean and power. Neither kind depends on how the stream is cut into chunks.
import { kernelsFor } from './kernels/index.ts';

const BLOCK = 4096;

export interface Moments {
  add(samples: Float32Array): void;
  totals(): { readonly count: number; readonly sum: number; readonly sumOfSquares: number };
}

/** Sums blocks of a fixed length, since the rounding of a sum depends on where it is cut. */
export function createMoments(): Moments {
  const kernels = kernelsFor(BLOCK);
  const block = new Float32Array(BLOCK);
  const totals = { count: 0, sum: 0, sumOfSquares: 0 };
  const withBlock = (samples: Float32Array): typeof totals => {
    const { sum, sumOfSquares } = kernels.sumsOf(samples);
    return {
      count: totals.count + samples.length,
      sum: totals.sum + sum,
      sumOfSquares: totals.sumOfSquares + sumOfSquares,
    };
  };
  let filled = 0;
  return {
    add(samples) {
      for (let from = 0; from < samples.length;) {
        const part = samples.subarray(from, from + BLOCK - filled);
        block.set(part, filled);
        from += part.length;
        filled = (filled + part.length) % BLOCK;
        if (filled === 0) Object.assign(totals, withBlock(block));
      }
    },
    totals: () => withBlock(block.subarray(0, filled)),
  };
}

/** Each sample's weight falls by a factor of e in `memory` samples. */
export function forgettingMoments(memory: number): Moments {
  const kept = Math.exp(-1 / memory);
  const totals = { count: 0, sum: 0, sumOfSquares: 0 };
  return {
    add(samples) {
      for (let at = 0; at < samples.length; at++) {
        totals.count = kept * totals.count + 1;
        totals.sum = kept * totals.sum + samples[at];
        totals.sumOfSquares = kept * totals.sumOfSquares + samples[at] * samples[at];
      }
    },
    totals: () => totals,
  };
}
