// The kernels of plain.ts, on WebAssembly SIMD. They compute in 32-bit floats.
import { filterZeroPhase } from '../butterworth.ts';
import type { Raiser, Sums } from '../elementwise.ts';
import { remembered } from '../remember.ts';
import { createWarpedWhitener, levinson, type Whitener, type WhitenerSettings } from '../warped-prediction.ts';
import { LARGE_SLOT, LONGEST_ARRAY, type Machine } from './machine.ts';
import type { Kernels } from './plain.ts';
import { simdDeviationRater, simdJointSearch, simdSeries, simdSharePartials, simdSumHarmonics } from './simd-papers.ts';

/** Below this, the rounding of a 32-bit autocorrelation would act as a noise floor of its own. */
const LEAST_NOISE_FLOOR = 1e-3;

/** A cut-off above 0.4 of the sample rate gives a larger a1, with which the kernel's filter loses digits. */
const LARGEST_A1 = 1.15;

function createSimdWhitener(machine: Machine, size: number, settings: WhitenerSettings): Whitener {
  const { routines, memory, slots, put, take } = machine;
  const { order, warping, noiseFloor } = settings;
  // The gap after each tap keeps the taps out of each other's cache lines.
  const stride = 256 * Math.ceil(size / 64) + 192;
  if (noiseFloor < LEAST_NOISE_FLOOR || stride * (order + 1) > 4 * LARGE_SLOT) {
    return createWarpedWhitener(size, settings);
  }
  const { first, second, third, large } = slots;
  const autocorrelation = new Float64Array(memory, second, order + 1);
  return (block, into) => {
    put(first, block);
    routines.warpedAutocorrelation(first, size, large, stride, order, warping, second);
    put(third, levinson(autocorrelation, noiseFloor));
    routines.sumOfTaps(large, stride, order, third, autocorrelation[0], first, size);
    take(first, into);
  };
}

/** For each pattern of a float's exponent and first three bits of mantissa, the power of the middle of that span. */
const powerTable = remembered((gain: number, exponent: number): Float32Array => {
  const middles = Uint32Array.from({ length: 2048 }, (_, bits) => (bits < 8 ? 0 : (2 * bits + 1) << 19));
  return new Float32Array(middles.buffer).map((middle) => (gain * middle) ** exponent);
});

function createSimdRaiser({ routines, slots, put, take }: Machine, gain: number, exponent: number): Raiser {
  const { first, second } = slots;
  const table = exponent === 0.5 ? undefined : powerTable(gain, exponent);
  return (values, into) => {
    put(first, values);
    if (table) {
      put(second, table);
      routines.raise(first, into.length, exponent, second);
    } else routines.squareRoot(first, into.length, gain);
    take(first, into);
  };
}

export function simdKernels(machine: Machine): Kernels {
  const { routines, memory, put, take } = machine;
  const { first, second, third, table, large } = machine.slots;
  const places = new Int32Array(memory, second, LONGEST_ARRAY);
  const coefficients = new Float64Array(memory, third, 8);
  const sums = new Float64Array(memory, third, 2);
  const sumsAt = (address: number, length: number): Sums => {
    routines.sums(address, length, third);
    return { sum: sums[0], sumOfSquares: sums[1] };
  };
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
    createRaiser: (gain, exponent) => createSimdRaiser(machine, gain, exponent),
    sharePartials: simdSharePartials(machine),
    sumHarmonics: simdSumHarmonics(machine),
    ...simdSeries(machine),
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
      if (sections.some(({ a1 }) => a1 > LARGEST_A1)) return filterZeroPhase(block, sections, into);
      sections.forEach(({ b0, b1, a1, a2 }, at) => coefficients.set([b0, b1, a1, a2], 4 * at));
      put(first, block);
      routines.filterZeroPhase(first, block.length, third, second);
      take(first, into);
    },
    findMaxima(values, search) {
      put(first, values);
      const relative = search.relativeThreshold && search.relativeThreshold * routines.maximum(first, values.length);
      const from = Math.max(1, Math.min(search.first, values.length));
      const to = Math.min(search.last, values.length - 2);
      const count = routines.findMaxima(first, from, to, Math.max(search.threshold, relative), second);
      const found: number[] = [];
      for (let at = 0; at < count; at++) found.push(places[at]);
      return found;
    },
    maximumOf(values, from = 0) {
      put(first, values);
      return from < values.length ? routines.maximum(first + 4 * from, values.length - from) : -Infinity;
    },
    mixPair(left, right, into) {
      const { length } = into;
      put(first, left);
      put(second, right);
      const ofChannels = [sumsAt(first, length), sumsAt(second, length)] as const;
      routines.addArrays(first, second, length);
      const ofBoth = sumsAt(first, length);
      routines.shiftAndScale(first, length, 0, 0.5);
      take(first, into);
      return [...ofChannels, ofBoth];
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
    rateTonalness(magnitudes, { distance, coefficient, peakinessWeight, amplitudeWeight }, into) {
      const reach = Math.min(distance, into.length);
      const start = large + 16 * Math.ceil(reach / 4);
      put(start, magnitudes);
      routines.rateTonalness(start, into.length, reach, coefficient, peakinessWeight, amplitudeWeight, first);
      take(first, into);
    },
    shiftAndScale(values, offset, gain, into) {
      put(first, values);
      routines.shiftAndScale(first, into.length, offset, gain);
      take(first, into);
    },
    smoothBothWays(values, coefficient) {
      put(first, values);
      routines.smoothBothWays(first, values.length, coefficient, first);
      take(first, values);
    },
    sumsOf(values) {
      put(first, values);
      return sumsAt(first, values.length);
    },
  };
}
