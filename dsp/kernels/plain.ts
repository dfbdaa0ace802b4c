// The kernels in plain TypeScript. They say what each kernel means, run where SIMD cannot, and are its test oracle.
import { filterZeroPhase } from '../butterworth.ts';
import { createDeviationRater } from '../deviations.ts';
import {
  addUp,
  createRaiser,
  energyOf,
  mixPair,
  multiply,
  positivePart,
  shiftAndScale,
  sumsOf,
} from '../elementwise.ts';
import { createJointSearch } from '../joint-search.ts';
import { findMaxima, maximumOf } from '../maxima.ts';
import { removeSeries, seriesIn } from '../peak-series.ts';
import { createEvenInverse, magnitudes, transform } from '../plain-fft.ts';
import { applyPolyphase } from '../polyphase.ts';
import { sharePartials } from '../share-partials.ts';
import { divideByCurve, rateTonalness, smoothBothWays, sumHarmonics } from '../spectra.ts';
import { createWarpedWhitener } from '../warped-prediction.ts';

export const plainKernels = {
  addUp,
  applyPolyphase,
  createDeviationRater,
  createJointSearch,
  createRaiser,
  createWarpedWhitener,
  divideByCurve,
  energyOf,
  filterZeroPhase,
  findMaxima,
  maximumOf,
  mixPair,
  multiply,
  positivePart,
  rateTonalness,
  removeSeries,
  seriesIn,
  sharePartials,
  shiftAndScale,
  smoothBothWays,
  sumHarmonics,
  sumsOf,
};

export const plainFftKernels = { createEvenInverse, magnitudes, transform };

export type Kernels = typeof plainKernels;
export type FftKernels = typeof plainFftKernels;
