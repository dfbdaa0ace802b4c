// asc: --initialMemory 256
// The SIMD kernels of the classic stages, in one module. dsp/kernels/simd.ts calls them, and plain.ts beside it
// lists their twins. Arrays are addresses of 32-bit floats. Each has spare room after its end, which a kernel may spoil.
export { rateDeviations } from './vectors/deviations';
export { addArrays, energy, multiply, positivePart, shiftAndScale, squareRoot, sums } from './vectors/elementwise';
export { inverseOfEven, magnitudes, transform } from './vectors/fft';
export { filterZeroPhase } from './vectors/filters';
export { doubleGrid } from './vectors/half-band';
export { searchCombinations } from './vectors/joint-search';
export { findMaxima, maximum } from './vectors/maxima';
export { applyPolyphase } from './vectors/polyphase';
export { raise } from './vectors/powers';
export { findSeries, removeSeries } from './vectors/series';
export { sharePartials } from './vectors/share-partials';
export { divideByCurve, rateTonalness, smoothBothWays, sumHarmonics } from './vectors/spectra';
export { sumOfTaps, warpedAutocorrelation } from './vectors/warping';

export function reserve(bytes: usize): usize {
  return (heap.alloc(bytes + 64) + 63) & ~63;
}
