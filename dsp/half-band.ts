// A lag function with no high frequencies can be computed at every second, fourth… lag and then interpolated.
import { kaiserWindow } from './windows.ts';

/** The band may reach this share of the coarse grid's rate. Beyond it, the filter costs more than the transform saves. */
const WIDEST_BAND = 0.405;
/** These keep the interpolation's error near 10⁻⁷. The number of weights follows from Kaiser's formula. */
const kaiser = kaiserWindow(14.5);
const WEIGHTS_TIMES_GAP = 2.4;

export interface Doubling {
  /** For the pairs of values on each side of a midpoint, from the nearest outwards. */
  readonly weights: Float32Array;
  /** How many values this step must give. */
  readonly outputs: number;
}

export interface CoarseGrid {
  /** The size of the transform, and the lags that it must give. */
  readonly size: number;
  readonly lags: number;
  /** From the coarsest grid to the finest. */
  readonly doublings: readonly Doubling[];
}

function midpointWeights(band: number): Float32Array {
  const count = Math.ceil(WEIGHTS_TIMES_GAP / (0.5 - band));
  return Float32Array.from({ length: count }, (_, at) => {
    return ((-1) ** at / (Math.PI * (at + 0.5))) * kaiser((at + 0.5) / count);
  });
}

/** The smallest transform, from `leastSize` up, that gives `lags` values of the inverse DFT of `bins` bins. */
export function coarseGrid(bins: number, size: number, lags: number, leastSize: number): CoarseGrid {
  const band = bins / (size / 2);
  if (band > WIDEST_BAND || size / 2 < leastSize) return { size, lags, doublings: [] };
  const weights = midpointWeights(band);
  const inputs = Math.ceil(lags / 2) + weights.length;
  if (inputs > size / 4) return { size, lags, doublings: [] };
  const coarser = coarseGrid(bins, size / 2, inputs, leastSize);
  return { ...coarser, doublings: [...coarser.doublings, { weights, outputs: lags }] };
}
