// The kernels of plain.ts, on WebAssembly SIMD. They compute in 32-bit floats.
import { createWarpedWhitener, levinson, type Whitener, type WhitenerSettings } from '../warped-prediction.ts';
import { blockMatrices } from './block-filter.ts';
import { LARGE_SLOT, LONGEST_ARRAY, type Machine } from './machine.ts';
import type { Kernels } from './plain.ts';
import { simdDeviationRater, simdJointSearch, simdSharePartials } from './simd-papers.ts';

/** Below this, the rounding of a 32-bit autocorrelation would act as a noise floor of its own. */
const LEAST_NOISE_FLOOR = 1e-3;

function createSimdWhitener(machine: Machine, size: number, settings: WhitenerSettings): Whitener {
  const { routines, memory, slots, put, take } = machine;
  const { order, warping, noiseFloor } = settings;
  // The gap after each row takes what the kernel spoils, and keeps the rows out of each other's cache lines.
  const stride = 64 * (Math.ceil(size / 16) + 3);
  if (noiseFloor < LEAST_NOISE_FLOOR || stride * (order + 1) > 4 * LARGE_SLOT) {
    return createWarpedWhitener(size, settings);
  }
  const rows = slots.large;
  const autocorrelation = new Float64Array(memory, slots.second, order + 1);
  return (block, into) => {
    put(rows, block);
    autocorrelation[0] = routines.energy(rows, size);
    routines.warpedAutocorrelation(rows, stride, size, order, warping, slots.second);
    put(slots.third, levinson(autocorrelation, noiseFloor));
    routines.weightedSum(rows, stride, size, order, slots.third);
    routines.shiftAndScale(rows, size, 0, Math.sqrt(autocorrelation[0] / (routines.energy(rows, size) || Infinity)));
    take(rows, into);
  };
}

export function simdKernels(machine: Machine): Kernels {
  const { routines, memory, put, take } = machine;
  const { first, second, third, table, large } = machine.slots;
  const places = new Int32Array(memory, second, LONGEST_ARRAY);
  const sums = new Float64Array(memory, second, 2);
  let residentTable: Float32Array | undefined;
  return {
    addUp(terms, into) {
      put(first, terms[0]);
      for (let term = 1; term < terms.length; term++) {
        put(second, terms[term]);
        routines.addArrays(first, second, into.length);
      }
      take(first, into);
    },
    applyPolyphase(samples, filter, phase, into) {
      if (residentTable !== filter.table) put(table, (residentTable = filter.table));
      put(first, samples);
      routines.applyPolyphase(
        first,
        table,
        filter.taps,
        filter.rows,
        filter.step,
        filter.phases,
        phase,
        second,
        into.length,
      );
      take(second, into);
    },
    createDeviationRater: simdDeviationRater(machine),
    createJointSearch: simdJointSearch(machine),
    sharePartials: simdSharePartials(machine),
    createWarpedWhitener: (size, settings) => createSimdWhitener(machine, size, settings),
    divideByCurve(magnitudes, placesOnCurve, curve, into) {
      put(first, magnitudes);
      put(second, placesOnCurve);
      put(third, curve);
      routines.divideByCurve(first, into.length, second, third);
      take(first, into);
    },
    energyOf(values) {
      put(first, values);
      return routines.energy(first, values.length);
    },
    filterZeroPhase(block, sections, into) {
      put(first, block);
      put(second, blockMatrices(sections));
      routines.filterZeroPhase(first, block.length, second);
      take(first, into);
    },
    findMaxima(values, search) {
      put(first, values);
      const relative = search.relativeThreshold && search.relativeThreshold * routines.maximum(first, values.length);
      const from = Math.max(1, Math.min(search.first, values.length));
      const to = Math.min(search.last, values.length - 2);
      const found = new Array<number>(
        routines.findMaxima(first, from, to, Math.max(search.threshold, relative), second),
      );
      for (let at = 0; at < found.length; at++) found[at] = places[at];
      return found;
    },
    maximumOf(values, from = 0) {
      put(first, values);
      return from < values.length ? routines.maximum(first + 4 * from, values.length - from) : -Infinity;
    },
    multiply(values, factors, into) {
      put(first, values);
      put(second, factors);
      routines.multiply(first, second, into.length);
      take(first, into);
    },
    positivePart(values, into) {
      put(first, values);
      routines.positivePart(first, into.length);
      take(first, into);
    },
    raise(values, gain, exponent, into) {
      put(first, values);
      routines.raise(first, into.length, gain, exponent);
      take(first, into);
    },
    rateTonalness(magnitudes, { distance, coefficient, peakinessWeight, amplitudeWeight }, into) {
      const reach = Math.min(distance, into.length);
      const start = large + 16 * Math.ceil(reach / 4);
      put(start, magnitudes);
      routines.rateTonalness(start, into.length, reach, coefficient, peakinessWeight, amplitudeWeight, first);
      take(first, into);
    },
    seriesIn(values) {
      put(first, values);
      return (base, tolerance) => {
        const count = routines.summariseSeries(first, values.length - 1, base, Math.round(tolerance), second);
        return { count, sumOfHeights: sums[0], period: sums[1] / count };
      };
    },
    shiftAndScale(values, offset, gain, into) {
      put(first, values);
      routines.shiftAndScale(first, into.length, offset, gain);
      take(first, into);
    },
    sumsOf(values) {
      put(first, values);
      routines.sums(first, values.length, second);
      return { sum: sums[0], sumOfSquares: sums[1] };
    },
  };
}
