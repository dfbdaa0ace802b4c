// The quick forms of small routines, against their obvious forms.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keepHighest } from '../../dsp/maxima.ts';
import { createMoments } from '../../dsp/moments.ts';
import { removePeak } from '../../dsp/peak-series.ts';
import { tukey } from '../../dsp/windows.ts';
import { predict } from '../../formats/audio/flac-prediction.ts';

test('keepHighest keeps what a stable sort would', () =>
  fc.assert(
    fc.property(
      fc.array(fc.nat(12), { maxLength: 80, size: 'max' }),
      fc.integer({ min: 1, max: 40 }),
      (heights, count) => {
        const places = heights.map((_, at) => at);
        const expected = places.toSorted((a, b) => heights[b] - heights[a]).slice(0, count);
        expect(keepHighest(places, Float32Array.from(heights), count)).toEqual(expected.sort((a, b) => a - b));
      },
    ),
  ));

test('removePeak applies a Tukey window between the valleys', () =>
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 300 }),
      fc.integer({ min: 1, max: 300 }),
      fc.nat(10),
      (rise, fall, tenths) => {
        const peak = Float32Array.from({ length: rise + fall + 1 }, (_, at) => 2 - Math.abs(at - rise) / 300);
        const expected = peak.map((height, at) =>
          at % (rise + fall) === 0 ? height : height * (1 - 0.7 * tukey(at / (rise + fall), tenths / 10)),
        );
        removePeak(peak, rise, 0.7, 'valleys', tenths / 10);
        expect(Math.max(...peak.map((height, at) => Math.abs(height - expected[at])))).toBeLessThan(1e-6);
      },
    ),
  ));

test('the moments of a stream are the same to the last bit however it is cut', () => {
  const samples = Float32Array.from({ length: 20_001 }, (_, at) => 0.3 + Math.sin(at) * 10 ** -(at % 7));
  const totals = [1, 37, 4096, 50_000].map((chunk) => {
    const moments = createMoments();
    for (let from = 0; from < samples.length; from += chunk) moments.add(samples.subarray(from, from + chunk));
    return moments.totals();
  });
  for (const other of totals) expect(other).toEqual(totals[0]);
  expect(totals[0].count).toBe(samples.length);
  expect(totals[0].sumOfSquares).toBeCloseTo(
    samples.reduce((sum, sample) => sum + sample * sample, 0),
    8,
  );
});

test('FLAC prediction undoes an encoder’s, at every order and on both sides of the 32-bit limit', () => {
  const signed = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
  const cases = fc
    .tuple(fc.constantFrom(8, 16, 17, 24), fc.integer({ min: 4, max: 15 }), fc.nat(32))
    .chain(([bits, precision, order]) =>
      fc.tuple(
        fc.constant(bits),
        fc.array(signed(bits), { minLength: 60, maxLength: 60 }),
        fc.array(signed(precision), { minLength: order, maxLength: order }),
        fc.nat(15),
      ),
    );
  fc.assert(
    fc.property(cases, ([bits, samples, coefficients, shift]) => {
      const prediction = (at) =>
        Math.floor(coefficients.reduce((sum, factor, back) => sum + factor * samples[at - 1 - back], 0) / 2 ** shift);
      const coded = Float64Array.from(samples, (sample, at) =>
        at < coefficients.length ? sample : sample - prediction(at),
      );
      predict(coded, Float64Array.from(coefficients), shift, bits);
      expect([...coded]).toEqual(samples);
    }),
  );
});
