import { energy, shiftAndScale } from './elementwise';
import { accumulateUp, add, all, evenLanes, lastLane, mul, oddLanes, powersOf, reversed, sub } from './lanes';
import { highestMaximum } from './maxima';
import { twoToEach } from './powers';

export function smoothBothWays(values: usize, length: usize, coefficient: f32, into: usize): void {
  const pole = all(1 - coefficient);
  const poleSquared = mul(pole, pole);
  const powers = powersOf(1 - coefficient);
  // Each pass takes two vectors at a time, so that the next two wait for only one product.
  const laterPowers = mul(powers, lastLane(powers));
  let state = v128.load32_splat(values);
  let at: usize = 0;
  do {
    const first = accumulateUp(mul(all(coefficient), v128.load(values + at)), pole, poleSquared);
    const alone = accumulateUp(mul(all(coefficient), v128.load(values + at, 16)), pole, poleSquared);
    const second = add(add(alone, mul(powers, lastLane(first))), mul(laterPowers, state));
    v128.store(into + at, add(first, mul(powers, state)));
    v128.store(into + at, second, 16);
    state = lastLane(second);
  } while ((at += 32) < 4 * length);
  // The way back starts at the true end, and so may spoil up to seven values before the start.
  at = into + 4 * length;
  state = v128.load32_splat(at - 4);
  do {
    at -= 32;
    const first = accumulateUp(mul(all(coefficient), reversed(v128.load(at, 16))), pole, poleSquared);
    const alone = accumulateUp(mul(all(coefficient), reversed(v128.load(at))), pole, poleSquared);
    const second = add(add(alone, mul(powers, lastLane(first))), mul(laterPowers, state));
    v128.store(at, reversed(add(first, mul(powers, state))), 16);
    v128.store(at, reversed(second));
    state = lastLane(second);
  } while (at > into);
}

/** `magnitudes` needs room for `distance` more values on each side. */
export function rateTonalness(
  magnitudes: usize,
  bins: usize,
  distance: usize,
  coefficient: f32,
  peakinessWeight: f32,
  amplitudeWeight: f32,
  into: usize,
): void {
  const last = magnitudes + 4 * (bins - 1);
  for (let reach: usize = 4; reach <= 4 * distance; reach += 4) {
    store<f32>(magnitudes - reach, load<f32>(magnitudes));
    store<f32>(last + reach, load<f32>(last));
  }
  smoothBothWays(magnitudes, bins, coefficient, into);
  let at: usize = 0;
  do {
    const middle = magnitudes + at;
    const beside = add(v128.load(middle - 4 * distance), v128.load(middle + 4 * distance));
    // A bin of zero makes these infinite or NaN, and its tonalness zero.
    const reciprocal = f32x4.div(all(1), v128.load(middle));
    const peakiness = mul(mul(all(peakinessWeight), beside), reciprocal);
    const threshold = mul(mul(all(amplitudeWeight), v128.load(into + at)), reciprocal);
    v128.store(into + at, mul(all(<f32>-Math.LOG2E), add(mul(peakiness, peakiness), mul(threshold, threshold))));
  } while ((at += 16) < 4 * bins);
  twoToEach(into, bins);
}

/** Works in place. `places` gives each bin's fractional place on `curve`. */
export function divideByCurve(magnitudes: usize, bins: usize, places: usize, curve: usize): void {
  v128.store(places + 4 * bins, all(0));
  const powerBefore = energy(magnitudes, bins);
  let at: usize = 0;
  do {
    const place = v128.load(places + at);
    const whole = f32x4.floor(place);
    // Added to 2²³, a whole number stands in the float's lowest bits. The shift drops the others and counts bytes.
    const offsets = i32x4.shr_u(i32x4.shl(add(whole, all(8388608)), 10), 8);
    const first = v128.load64_zero(curve + i32x4.extract_lane(offsets, 0));
    const third = v128.load64_zero(curve + i32x4.extract_lane(offsets, 2));
    const lowPairs = v128.load64_lane(curve + i32x4.extract_lane(offsets, 1), first, 1);
    const highPairs = v128.load64_lane(curve + i32x4.extract_lane(offsets, 3), third, 1);
    const below = evenLanes(lowPairs, highPairs);
    const height = add(below, mul(sub(place, whole), sub(oddLanes(lowPairs, highPairs), below)));
    v128.store(magnitudes + at, v128.and(f32x4.div(v128.load(magnitudes + at), height), f32x4.gt(height, all(0))));
  } while ((at += 16) < 4 * bins);
  const powerAfter = energy(magnitudes, bins);
  shiftAndScale(magnitudes, bins, 0, powerAfter > 0 ? <f32>Math.sqrt(powerBefore / powerAfter) : 0);
}

/** `pitches` are 64-bit floats in Hz, and each is replaced by its sum. */
export function sumHarmonics(
  magnitudes: usize,
  bins: i32,
  pitches: usize,
  count: usize,
  harmonics: i32,
  binHz: f64,
  radius: i32,
  exponent: f64,
): void {
  for (let pitch = pitches; pitch < pitches + 8 * count; pitch += 8) {
    let sum: f64 = 0;
    for (let harmonic = 1; harmonic <= harmonics; harmonic++) {
      const place = (harmonic * load<f64>(pitch)) / binHz + 0.5;
      if (!(place >= 0 && place < bins)) break;
      const expected = <i32>place;
      const first = max(1, expected - radius);
      const top =
        harmonic == 1
          ? <f32>-Infinity
          : inline.always(highestMaximum(magnitudes, first, min(bins - 2, expected + radius)));
      const bits = select(reinterpret<i32>(top), load<i32>(magnitudes + 4 * expected), top > -Infinity);
      const height = <f64>abs(reinterpret<f32>(bits));
      sum += exponent == 0.25 ? sqrt(sqrt(height)) : Math.pow(height, exponent);
    }
    store<f64>(pitch, sum);
  }
}
