// Each SIMD kernel against its plain twin, on lengths that end anywhere in a vector and on scratch memory full of NaN.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { butterworth } from '../../dsp/butterworth.ts';
import { findHarmonics } from '../../dsp/harmonic-patterns.ts';
import { LONGEST_ARRAY, loadMachine } from '../../dsp/kernels/machine.ts';
import { plainFftKernels, plainKernels } from '../../dsp/kernels/plain.ts';
import { simdKernels } from '../../dsp/kernels/simd.ts';
import { simdFftKernels } from '../../dsp/kernels/simd-fft.ts';
import { FILTER_LENGTH, designPolyphase } from '../../dsp/polyphase.ts';
import { seededRandom } from '../../dsp/random.ts';

const machine = loadMachine()!;
const plain = { ...plainKernels, ...plainFftKernels };
const simd = { ...simdKernels(machine), ...simdFftKernels(machine) };

const random = seededRandom(7);
const noise = (length) => Float32Array.from({ length }, () => 2 * random() - 1);
/** Positive, with a wide range, like magnitudes. */
const heights = (length) => noise(length).map((value) => 10 ** (3 * value - 2));
const lengths = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 5000 }));
const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const check = (...parts) => fc.assert(fc.property(...parts), { numRuns: 60 });

function spoilScratch() {
  const { first, second, third, large } = machine.slots;
  for (const slot of [first, second, third, large]) new Float32Array(machine.memory, slot - 64, 60_000).fill(NaN);
}

function both(call) {
  spoilScratch();
  return [call(simd), call(plain)];
}

/** `tolerance` is a share of the largest expected value, or of each value itself. */
function expectTwins(length, write, tolerance, of = 'largest') {
  const [actual, expected] = both((kernels) => {
    const into = new Float32Array(length);
    write(kernels, into);
    return into;
  });
  const largest = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const error = (value, at) => Math.abs(actual[at] - value) / (Math.abs(of === 'each' ? value : largest) || 1e-30);
  expect(expected.reduce((most, value, at) => Math.max(most, error(value, at)), 0)).toBeLessThanOrEqual(tolerance);
}

describe('arithmetic', () => {
  test('multiply, addUp and positivePart are exact, and shiftAndScale is so to rounding', () =>
    check(lengths, (length) => {
      const [a, b, longer] = [noise(length), noise(length), noise(length + 5)];
      expectTwins(length, (kernels, into) => kernels.multiply(a, b, into), 0);
      expectTwins(length, (kernels, into) => kernels.addUp([longer, a, b], into), 0);
      expectTwins(length, (kernels, into) => kernels.positivePart(a, into), 0);
      expectTwins(length, (kernels, into) => kernels.shiftAndScale(a, 0.25, 31.7, into), 3e-7);
    }));

  test('mixPair', () =>
    check(lengths, (length) => {
      const [left, right] = [heights(length), heights(length)];
      expectTwins(length, (kernels, into) => kernels.mixPair(left, right, into), 0);
      const [sums, exact] = both((kernels) => kernels.mixPair(left, right, new Float32Array(length)));
      exact.forEach(({ sum, sumOfSquares }, at) => {
        expect(sums[at].sum / sum).toBeCloseTo(1, 12);
        expect(sums[at].sumOfSquares / sumOfSquares).toBeCloseTo(1, 12);
      });
    }));

  test('energyOf and sumsOf', () =>
    check(lengths, (length) => {
      const values = heights(length);
      const [energy, exactEnergy] = both((kernels) => kernels.energyOf(values));
      expect(energy / exactEnergy).toBeCloseTo(1, 5);
      const [sums, exact] = both((kernels) => kernels.sumsOf(values));
      expect(sums.sum / exact.sum).toBeCloseTo(1, 12);
      expect(sums.sumOfSquares / exact.sumOfSquares).toBeCloseTo(1, 12);
    }));

  test('the raiser, on zeros and negative values too', () =>
    check(lengths, fc.oneof(fc.constant(0.5), between(0.05, 2)), (length, exponent) => {
      const values = heights(length).map((value, at) => [value, -value, value, 0][at % 4]);
      expectTwins(length, (kernels, into) => kernels.createRaiser(20, exponent)(values, into), 3e-6, 'each');
    }));
});

describe('maxima', () => {
  test('maximumOf', () =>
    check(lengths, fc.nat(40), (length, from) => {
      const values = noise(length).map((value) => value - 2);
      const [actual, expected] = both((kernels) => kernels.maximumOf(values, from));
      expect(actual).toBe(expected);
    }));

  test('findMaxima, with flat tops and with values that round to the threshold', () =>
    check(lengths, fc.nat(50), fc.nat(6000), fc.nat(10), between(0, 1), (length, first, last, tenths, share) => {
      const values = noise(length).map((value) => Math.round(10 * value) / 10);
      for (const relativeThreshold of [0, share]) {
        const search = { first, last, threshold: tenths / 10, relativeThreshold };
        const [actual, expected] = both((kernels) => kernels.findMaxima(values, search));
        expect(actual).toEqual(expected);
      }
    }));

  test('seriesIn, with equal heights too', () =>
    check(lengths, between(0, 1), between(1, 60), (length, place, tolerance) => {
      // Adding 0 turns −0 into 0, which toEqual would tell apart.
      const values = noise(length + 2).map((value) => Math.round(10 * value) / 10 + 0);
      const base = 1 + Math.floor(place ** 4 * length);
      const [actual, expected] = both((kernels) => kernels.seriesIn(values)(base, tolerance));
      expect(actual).toEqual(expected);
    }));

  test.each(['all', 'odd', 'lower'])('removeSeries with the fit "%s", with and without a note an octave lower', (fit) =>
    check(
      fc.integer({ min: 8, max: 400 }),
      between(0, 1),
      fc.constantFrom(0, 0.03, 0.3),
      fc.record({ width: fc.constantFrom('valleys', 'inflections'), taper: between(0, 1) }),
      (base, share, octave, settings) => {
        const waves = (lag) => Math.cos((2 * Math.PI * lag) / base) + octave * Math.cos((Math.PI * lag) / base);
        const values = noise(base + 2 + Math.round(1000 * share)).map(
          (value, lag) => (waves(lag) + value / base) * 0.999 ** lag,
        );
        const envelopes = [];
        const prune = (kernels, into) => {
          into.set(values);
          envelopes.push(kernels.removeSeries(into, base, 4 + base / 25, { fit, ...settings }));
        };
        expectTwins(values.length, prune, 1e-7);
        const [actual, { intercept, slope }] = envelopes;
        expect(actual).toEqual({ intercept: expect.closeTo(intercept, 9), slope: expect.closeTo(slope, 9) });
      },
    ),
  );
});

describe('spectra', () => {
  test('smoothBothWays', () =>
    check(lengths, between(0.002, 1), (length, coefficient) => {
      const values = heights(length);
      const smooth = (kernels, into) => {
        into.set(values);
        kernels.smoothBothWays(into, coefficient);
      };
      expectTwins(length, smooth, 5e-5);
    }));

  test('rateTonalness', () =>
    check(lengths, fc.integer({ min: 1, max: 256 }), between(0.002, 1), (bins, distance, coefficient) => {
      const magnitudes = heights(bins).map((value, at) => (at % 9 === 8 ? 0 : 1 + value));
      const settings = { distance, coefficient, peakinessWeight: 0.36, amplitudeWeight: 0.52 };
      expectTwins(bins, (kernels, into) => kernels.rateTonalness(magnitudes, settings, into), 1e-4);
    }));

  test('sumHarmonics, up to both ends and with flat tops', () =>
    check(
      lengths,
      fc.integer({ min: 1, max: 8 }),
      fc.constantFrom(0.25, 0.7),
      between(0, 50),
      (bins, harmonics, exponent, tolerance) => {
        const magnitudes = noise(bins).map((value) => Math.round(5 * value));
        const peaks = Array.from(noise(30), (value) => ({ hz: 3 * bins * value ** 2, amplitude: 1 }));
        const settings = { harmonics, exponent, tolerance, binHz: 2.7 };
        const [actual, expected] = both((kernels) => kernels.sumHarmonics(magnitudes, peaks, settings));
        expect(actual).toEqual(expected.map(({ hz, salience }) => ({ hz, salience: expect.closeTo(salience, 12) })));
      },
    ));

  test('divideByCurve', () =>
    check(lengths, (bins) => {
      const [magnitudes, curve] = [heights(bins), noise(600).map((value, at) => (at < 30 ? 0 : 2 + value))];
      const places = noise(bins).map((value) => 598 * Math.abs(value));
      expectTwins(bins, (kernels, into) => kernels.divideByCurve(magnitudes, places, curve, into), 1e-5);
    }));
});

describe('filters', () => {
  test('filterZeroPhase, down to low cut-offs and with either section off', () =>
    check(
      lengths,
      fc.constantFrom(0, 1, 20, 60, 2250),
      fc.constantFrom(2250, 8000, 17600, 22000, 30000),
      (length, low, high) => {
        const block = noise(length).map((value) => value + 0.5);
        const sections = [butterworth('high-pass', low, 44100), butterworth('low-pass', high, 44100)];
        expectTwins(length, (kernels, into) => kernels.filterZeroPhase(block, sections, into), 5e-5);
      },
    ));

  test('the warped whitener', () =>
    check(lengths, fc.integer({ min: 1, max: 32 }), between(0, 0.95), (length, order, warping) => {
      const block = noise(length + 31).map((value, at) => 0.05 * value + Math.sin(0.06 * at));
      for (const [noiseFloor, tolerance] of [
        [0.05, 3e-4],
        [0.001, 5e-3],
        [0, 0],
      ]) {
        const whitener = (kernels) => kernels.createWarpedWhitener(block.length, { order, warping, noiseFloor });
        expectTwins(block.length, (kernels, into) => whitener(kernels)(block, into), tolerance);
      }
    }));

  test.each([
    [44100, 16000],
    [16000, 44100],
    [48000, 44100],
    [44101, 44100],
    [768000, 4001],
    [44100, 6300],
  ])('applyPolyphase from %i to %i Hz, with the same bits however many outputs are asked for', (from, to) => {
    const filter = designPolyphase(from, to, FILTER_LENGTH);
    const most = Math.min(2001, Math.floor((100_000 * to) / from));
    const samples = noise(filter.taps + Math.ceil((most * from) / to) + 1);
    const apply = (kernels, into) => kernels.applyPolyphase(samples, filter, Math.max(0, filter.phases - 3), into);
    expectTwins(most, apply, 1e-5);
    const [whole, ...parts] = [most, 1, 101, 200, 400].map((count) => new Float32Array(count));
    for (const into of [whole, ...parts]) apply(simd, into);
    for (const part of parts) expect(part).toEqual(whole.subarray(0, part.length));
  });
});

describe('searches', () => {
  /** The partials of a few notes, a little out of tune, so that some coincide. */
  const chords = fc.array(fc.integer({ min: 40, max: 76 }), { maxLength: 4 }).map((notes) =>
    notes
      .flatMap((midi) => Array.from({ length: 14 }, (_, at) => (at + 1) * 440 * 2 ** ((midi - 69) / 12) + 4 * random()))
      .sort((a, b) => a - b)
      .filter((hz, at, all) => at === 0 || hz - all[at - 1] > 8)
      .map((hz) => ({ hz, amplitude: random() })),
  );

  test('the deviation rater', () =>
    check(chords, fc.integer({ min: 3, max: 32 }), between(5, 100), fc.nat(30), (peaks, harmonics, cents, steps) => {
      const betas = Array.from({ length: steps + 1 }, (_, step) => step * 3e-5);
      const [actual, expected] = both((kernels) => kernels.createDeviationRater(harmonics, cents, betas)(peaks, 442));
      expect(actual.length).toBe(expected.length);
      // Saliences run into thousands.
      expected.forEach(({ salience }, at) => expect(Math.abs(actual[at].salience - salience)).toBeLessThan(0.2));
      const strong = expected.flatMap(({ salience }, at) => (salience > 100 ? [at] : []));
      expect(strong.filter((at) => actual[at].inharmonicity !== expected[at].inharmonicity).length).toBeLessThanOrEqual(
        1,
      );
    }));

  test('the joint search', () =>
    check(
      chords,
      fc.integer({ min: 1, max: 11 }),
      fc.integer({ min: 2, max: 16 }),
      between(0, 0.5),
      fc.constantFrom(1, 2.5),
      (peaks, maxCandidates, harmonics, relativeLoudness, smoothness) => {
        const settings = {
          maxCandidates,
          harmonics,
          relativeLoudness,
          smoothness,
          tolerance: 12,
          followPartials: true,
        };
        const fundamentals = peaks.slice(0, maxCandidates).map(({ hz }) => hz);
        const [actual, expected] = both((kernels) => kernels.createJointSearch(settings)(fundamentals, peaks));
        expect(actual).toEqual(expected.map(({ hz, salience }) => ({ hz, salience: expect.closeTo(salience, 12) })));
      },
    ));

  function expectSharedAlike(peaks, count, harmonics) {
    const members = peaks.slice(0, count).map(({ hz }) => {
      const places = new Int32Array(harmonics);
      findHarmonics(peaks, hz, { harmonics, tolerance: 12, followPartials: false }, places);
      return { places, amplitudes: Float32Array.from(places, (place) => peaks[place]?.amplitude ?? 0) };
    });
    const sets = Uint16Array.from({ length: 2 ** members.length - 1 }, (_, at) => at + 1);
    const table = { sets, rows: new Uint16Array((members.length << members.length) / 2) };
    const shared = both((kernels) => kernels.sharePartials(members, harmonics, table));
    const [actual, expected] = shared.map(({ values, firstRows, rows }) => {
      const listed = [...firstRows, ...rows];
      const flat = new Float32Array(listed.length * harmonics);
      listed.forEach((row, at) => flat.set(values.subarray(row * harmonics, (row + 1) * harmonics), at * harmonics));
      return flat;
    });
    expect(actual.length).toBe(expected.length);
    expect(actual.findIndex((value, at) => !(Math.abs(value - expected[at]) < 1e-5))).toBe(-1);
    return shared.map(({ values }) => values.length / harmonics);
  }

  test('the sharing of partials', () =>
    check(chords, fc.integer({ min: 1, max: 8 }), fc.integer({ min: 2, max: 16 }), (...settings) => {
      const [kernelRows, twinRows] = expectSharedAlike(...settings);
      expect(kernelRows).toBeLessThanOrEqual(twinRows);
    }));

  test('the sharing among 14 harmonics of one note overfills the kernel’s tables, so the twin takes over', () => {
    const peaks = Array.from({ length: 224 }, (_, at) => ({ hz: 50 * (at + 1), amplitude: 2 + Math.sin(at * at) }));
    const [kernelRows, twinRows] = expectSharedAlike(peaks, 14, 16);
    expect(kernelRows).toBe(twinRows);
  });
});

describe('transforms', () => {
  const sizes = Array.from({ length: Math.log2(LONGEST_ARRAY) - 5 }, (_, at) => 64 << at);

  test.each(sizes)('forwards at size %i, with any padding', (size) => {
    for (const length of [size, size / 2 + 1, size / 2, size / 4, size / 8 - 1, size / 16, 3]) {
      const block = noise(length);
      expectTwins(size + 2, (kernels, into) => kernels.transform(block, size, into), 1e-6);
      expectTwins(size / 4 + 3, (kernels, into) => kernels.magnitudes(block, size, 0.1, into), 1e-6);
    }
  });

  // The odd lags are running sums, which magnify the rounding of the lowest bins.
  test.each(sizes)('the even inverse at size %i, with any band', (size) => {
    for (const share of [1, 0.55, 0.4, 0.2, 0.13, 0.05, 0.004, 0]) {
      const [bins, values] = [Math.round(share * (size / 2 + 1)), heights(size / 2 + 1)];
      const band = noise(size / 2 + 1).map((value, bin) => (bin < bins ? Math.abs(value) : 0));
      for (const [lags, ...rest] of [
        [size / 2 + 1, bins],
        [size / 8 + (bins % 5), size / 2 + 1, band],
      ]) {
        const inverse = (kernels) => kernels.createEvenInverse(size, rest[0], lags, rest[1]);
        expectTwins(lags, (kernels, into) => inverse(kernels)(values, into), 3e-5);
      }
    }
  });
});
