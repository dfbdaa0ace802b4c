// The searches of Kraft and Zölzer 2014 and 2015, Degani et al. 2014, and Pertusa and Iñesta 2008, in WebAssembly.
import { createDeviationRater, deviationOf, harmonicSeries, REACH } from '../deviations.ts';
import { findHarmonics, MISSING } from '../harmonic-patterns.ts';
import { createJointSearch } from '../joint-search.ts';
import type { EnvelopeFit } from '../peak-series.ts';
import type { Candidate } from '../peaks.ts';
import { sharePartials } from '../share-partials.ts';
import { sumHarmonics } from '../spectra.ts';
import { LARGE_SLOT, LONGEST_ARRAY, type Machine } from './machine.ts';
import type { Kernels } from './plain.ts';

/** Beyond this, the claims of a frame might not fit in the large slot. */
const MOST_CANDIDATES = 11;
/** Numbers in the row of each candidate. */
const ROW = 16;

const FITS: readonly EnvelopeFit[] = ['all', 'odd', 'lower'];

export function simdSeries({
  routines,
  memory,
  slots,
  put,
  take,
}: Machine): Pick<Kernels, 'removeSeries' | 'seriesIn'> {
  const { first, second, large } = slots;
  const results = new Float64Array(memory, second, 2);
  return {
    removeSeries(values, base, tolerance, { fit, width, taper }) {
      const [kind, atSteepest] = [FITS.indexOf(fit), Number(width === 'inflections')];
      put(first, values);
      routines.removeSeries(
        first,
        values.length - 1,
        base,
        Math.round(tolerance),
        kind,
        atSteepest,
        taper,
        second,
        large,
      );
      take(first, values);
      return { intercept: results[0], slope: results[1] };
    },
    seriesIn(values) {
      put(first, values);
      return (base, tolerance) => {
        const count = routines.findSeries(first, values.length - 1, base, Math.round(tolerance), second, large);
        return { count, sumOfHeights: results[0], period: results[1] / count };
      };
    },
  };
}

export function simdSumHarmonics({ routines, memory, slots, put }: Machine): Kernels['sumHarmonics'] {
  const sums = new Float64Array(memory, slots.large, LARGE_SLOT / 2);
  return (magnitudes, peaks, settings) => {
    if (peaks.length > sums.length) return sumHarmonics(magnitudes, peaks, settings);
    const { harmonics, binHz, tolerance, exponent } = settings;
    const radius = Math.min(magnitudes.length, Math.floor(tolerance / binHz));
    for (let at = 0; at < peaks.length; at++) sums[at] = peaks[at].hz;
    put(slots.first, magnitudes);
    routines.sumHarmonics(
      slots.first,
      magnitudes.length,
      slots.large,
      peaks.length,
      harmonics,
      binHz,
      radius,
      exponent,
    );
    const rated: Candidate[] = [];
    for (let at = 0; at < peaks.length; at++) rated.push({ hz: peaks[at].hz, salience: sums[at] });
    return rated;
  };
}

export function simdDeviationRater({ routines, memory, slots, put }: Machine): Kernels['createDeviationRater'] {
  const slotAt = (address: number): Float32Array => new Float32Array(memory, address, LONGEST_ARRAY);
  const [frequencies, measured, results] = [slots.first, slots.second, slots.third].map(slotAt);
  return (harmonics, toleranceCents, inharmonicities) => {
    const { series, centre } = harmonicSeries(harmonics, toleranceCents, inharmonicities);
    const steps = inharmonicities.length;
    const fourAt = (values: Float64Array, from: number): number[] =>
      [0, 1, 2, 3].map((lane) => values[from + lane] ?? 0);
    const starts = Array.from({ length: Math.ceil(steps / 4) }, (_, vector) => 4 * vector);
    const table = Float32Array.from(
      series.flatMap(({ lowest, highest, scales, expected }) => [
        ...[lowest, highest, 0, 0],
        ...starts.flatMap((from) => [...fourAt(scales, from), ...fourAt(expected, from)]),
      ]),
    );
    const sums = slots.large + table.byteLength;
    return (peaks, tuningHz) => {
      if (2 * peaks.length > LONGEST_ARRAY)
        return createDeviationRater(harmonics, toleranceCents, inharmonicities)(peaks, tuningHz);
      peaks.forEach(({ hz }, at) => {
        frequencies[at] = hz;
        measured[at] = deviationOf(hz / tuningHz);
      });
      put(slots.large, table);
      routines.rateDeviations(
        slots.first,
        slots.second,
        peaks.length,
        slots.large,
        series.length,
        steps,
        centre,
        REACH,
        sums,
        slots.third,
      );
      return peaks.map(({ amplitude }, at) => ({
        salience: amplitude * results[2 * at],
        inharmonicity: inharmonicities[results[2 * at + 1]],
      }));
    };
  };
}

export function simdJointSearch({ routines, memory, slots }: Machine): Kernels['createJointSearch'] {
  const { first, second, third, large } = slots;
  const amplitudes = new Float64Array(memory, first, ROW * MOST_CANDIDATES);
  const places = new Int32Array(memory, second, ROW * MOST_CANDIDATES);
  const saliences = new Float64Array(memory, third, MOST_CANDIDATES);
  return (settings) => {
    const { maxCandidates, harmonics, relativeLoudness, smoothness } = settings;
    if (maxCandidates > MOST_CANDIDATES) return createJointSearch(settings);
    const found = new Int32Array(harmonics);
    return (fundamentals, peaks) => {
      places.fill(MISSING);
      fundamentals.forEach((hz, member) => {
        findHarmonics(peaks, hz, settings, found);
        for (let harmonic = 0; harmonic < harmonics; harmonic++) {
          places[ROW * member + harmonic] = found[harmonic];
          amplitudes[ROW * member + harmonic] = found[harmonic] === MISSING ? 0 : peaks[found[harmonic]].amplitude;
        }
      });
      const winner = routines.searchCombinations(
        first,
        second,
        fundamentals.length,
        harmonics,
        relativeLoudness,
        smoothness,
        large,
        third,
      );
      return fundamentals.map((hz, at) => ({ hz, salience: saliences[at] })).filter((_, at) => (winner >> at) & 1);
    };
  };
}

export function simdSharePartials({ routines, memory, slots }: Machine): Kernels['sharePartials'] {
  const amplitudes = new Float32Array(memory, slots.first, ROW * ROW);
  const places = new Int32Array(memory, amplitudes.byteOffset + amplitudes.byteLength, ROW * ROW);
  const firstRows = new Uint16Array(memory, places.byteOffset + places.byteLength, ROW);
  const [sets, rows] = [slots.second, slots.third].map((slot) => new Uint16Array(memory, slot, 2 * LONGEST_ARRAY));
  const values = new Float32Array(memory, slots.large, LARGE_SLOT);
  return (members, width, table) => {
    amplitudes.fill(0);
    places.fill(MISSING);
    members.forEach((member, at) => {
      amplitudes.set(member.amplitudes, ROW * at);
      places.set(member.places, ROW * at);
    });
    sets.set(table.sets);
    const rowCount = routines.sharePartials(
      amplitudes.byteOffset,
      places.byteOffset,
      members.length,
      width,
      sets.byteOffset,
      table.sets.length,
      rows.byteOffset,
      firstRows.byteOffset,
      values.byteOffset,
    );
    if (rowCount === 0) return sharePartials(members, width, table);
    return {
      values: values.slice(0, rowCount * width),
      firstRows: firstRows.slice(0, members.length),
      rows: rows.slice(0, table.rows.length),
    };
  };
}
