// The series of dsp/peak-series.ts.
import { placeOfHighest } from './maxima';

/** Bytes for each peak of a series: its lag, its multiple, and room for the logarithm of its height. */
const PEAK: usize = 16;

function heightAt(values: usize, lag: i32): f64 {
  return <f64>load<f32>(values + 4 * lag);
}

/** Lists the peaks of a series and counts them. `sums` gets those of their heights and periods, as 64-bit floats. */
export function findSeries(values: usize, maxLag: i32, base: i32, radius: i32, sums: usize, peaks: usize): i32 {
  const multiples = (2 * maxLag + base) / (2 * base);
  let count = 1;
  let heights = heightAt(values, base);
  let periods = <f64>base;
  store<i32>(peaks, base);
  store<i32>(peaks, 1, 4);
  for (let multiple = 2, previous = base; multiple <= multiples && previous + base <= maxLag; multiple++) {
    const expected = previous + base;
    previous = inline.always(
      placeOfHighest(values, max(previous + 1, expected - radius), min(maxLag, expected + radius)),
    );
    const height = heightAt(values, previous);
    const counts = (<i32>(abs(previous - expected) < radius)) & (<i32>(height > 0));
    store<i32>(peaks + PEAK * count, previous);
    store<i32>(peaks + PEAK * count, multiple, 4);
    count += counts;
    heights += <f64>counts * height;
    periods += <f64>(counts * previous) / multiple;
  }
  store<f64>(sums, heights);
  store<f64>(sums, periods, 8);
  return count;
}

/** In the order of `FITS` in dsp/kernels/simd-papers.ts. */
enum Fit {
  All,
  Odd,
  Lower,
}

/** The envelope's logarithm. */
let intercept: f64 = 0;
let slope: f64 = 0;

function excessOf(peak: usize): f64 {
  return load<f64>(peak, 8) - intercept - slope * load<i32>(peak);
}

/** Fits the envelope to some of the peaks. If that leaves fewer than two, it stays as it is. */
function fitEnvelope(values: usize, peaks: usize, end: usize, fit: Fit): void {
  let count = 0;
  let total: f64 = 0;
  let sumX: f64 = 0;
  let sumY: f64 = 0;
  let sumXX: f64 = 0;
  let sumXY: f64 = 0;
  for (let peak = peaks; peak < end; peak += PEAK) {
    if (fit == Fit.Odd ? load<i32>(peak, 4) % 2 == 0 : fit == Fit.Lower && excessOf(peak) > Math.log(1.001)) continue;
    const lag = load<i32>(peak);
    const weight = heightAt(values, lag) * heightAt(values, lag);
    count++;
    total += weight;
    sumX += weight * lag;
    sumY += weight * load<f64>(peak, 8);
    sumXX += weight * lag * lag;
    sumXY += weight * lag * load<f64>(peak, 8);
  }
  if (count < 2 && fit != Fit.All) return;
  const spread = total * sumXX - sumX * sumX;
  slope = spread > 1e-9 * total * sumXX ? (total * sumXY - sumX * sumY) / spread : 0;
  intercept = (sumY - slope * sumX) / total;
}

function areEvenPeaksRaised(peaks: usize, end: usize): bool {
  let balance = 0;
  for (let peak = peaks; peak < end; peak += PEAK)
    if (load<i32>(peak, 4) % 2 == 0) balance += excessOf(peak) > 0 ? 1 : -3;
  return balance > 0;
}

function edgeOfPeak(values: usize, top: i32, step: i32, end: i32, endsAtSteepest: bool): i32 {
  let edge = top;
  for (let steepest: f64 = 0; edge != end; edge += step) {
    const drop = heightAt(values, edge) - heightAt(values, edge + step);
    if (drop <= 0 || drop < steepest) break;
    if (endsAtSteepest) steepest = drop;
  }
  return edge;
}

function scale(values: usize, lag: i32, factor: f64): void {
  store<f32>(values + 4 * lag, <f32>(factor * heightAt(values, lag)));
}

function removePeak(values: usize, left: i32, right: i32, share: f64, taper: f64): void {
  const slopeLength = (taper * (right - left)) / 2;
  const firstCosine = slopeLength > 1 ? Math.cos(Math.PI / slopeLength) : 0;
  for (let fromEdge: f64 = 1, cosine = firstCosine, previous: f64 = 1; fromEdge < slopeLength; fromEdge++) {
    scale(values, ++left, 1 - share * (0.5 - 0.5 * cosine));
    scale(values, --right, 1 - share * (0.5 - 0.5 * cosine));
    const next = 2 * firstCosine * cosine - previous;
    previous = cosine;
    cosine = next;
  }
  while (++left < right) scale(values, left, 1 - share);
}

/** Works in place. `envelope` gets the intercept and the slope, as 64-bit floats. */
export function removeSeries(
  values: usize,
  maxLag: i32,
  base: i32,
  radius: i32,
  fit: Fit,
  endsAtSteepest: bool,
  taper: f64,
  envelope: usize,
  peaks: usize,
): void {
  const end = peaks + PEAK * findSeries(values, maxLag, base, radius, envelope, peaks);
  for (let peak = peaks; peak < end; peak += PEAK) store<f64>(peak, Math.log(heightAt(values, load<i32>(peak))), 8);
  fitEnvelope(values, peaks, end, Fit.All);
  if (fit != Fit.All) fitEnvelope(values, peaks, end, fit);
  if (fit == Fit.Odd && !areEvenPeaksRaised(peaks, end)) fitEnvelope(values, peaks, end, Fit.All);
  for (let peak = peaks; peak < end; peak += PEAK) {
    const top = load<i32>(peak);
    const height = heightAt(values, top);
    const share = peak == peaks || height <= 0 ? 1 : min(1, Math.exp(intercept + slope * top) / height);
    const left = edgeOfPeak(values, top, -1, 0, endsAtSteepest);
    removePeak(values, left, edgeOfPeak(values, top, 1, maxLag, endsAtSteepest), share, taper);
  }
  store<f64>(envelope, intercept);
  store<f64>(envelope, slope, 8);
}
