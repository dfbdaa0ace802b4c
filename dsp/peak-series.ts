// Series of peaks at the multiples of a period, in a lag function (Kraft and Zölzer 2014, section 2.3).

interface SeriesPeak {
  readonly lag: number;
  /** 1 for the base peak. */
  readonly multiple: number;
}

/** The base peak and each multiple that is found within `tolerance` of where the one before predicts it (Eq. 6 to 8). */
function findSeries(values: Float32Array, base: number, tolerance: number): SeriesPeak[] {
  const series = [{ lag: base, multiple: 1 }];
  const maxLag = values.length - 1;
  const radius = Math.round(tolerance);
  let previous = base;
  for (let multiple = 2; multiple <= Math.round(maxLag / base) && previous + base <= maxLag; multiple++) {
    const expected = previous + base;
    const last = Math.min(maxLag, expected + radius);
    let best = Math.max(previous + 1, expected - radius);
    let height = values[best];
    for (let lag = best + 1; lag <= last; lag++) {
      if (values[lag] <= height) continue;
      height = values[lag];
      best = lag;
    }
    // A maximum at the edge of the range is the slope of some other peak.
    if (Math.abs(best - expected) < radius && height > 0) series.push({ lag: best, multiple });
    previous = best;
  }
  return series;
}

export interface SeriesSummary {
  readonly count: number;
  readonly sumOfHeights: number;
  /** The mean of each peak's lag over its multiple. */
  readonly period: number;
}

/** Gives a function that sums up the series of a base peak. It serves until the next call of any kernel. */
export function seriesIn(values: Float32Array): (base: number, tolerance: number) => SeriesSummary {
  return (base, tolerance) => {
    const series = findSeries(values, base, tolerance);
    const sumOfHeights = series.reduce((sum, { lag }) => sum + values[lag], 0);
    const period = series.reduce((sum, { lag, multiple }) => sum + lag / multiple, 0) / series.length;
    return { count: series.length, sumOfHeights, period };
  };
}

/** a·exp(b·lag), by its logarithm. */
export interface Envelope {
  readonly intercept: number;
  readonly slope: number;
}

export function envelopeAt({ intercept, slope }: Envelope, lag: number): number {
  return Math.exp(intercept + slope * lag);
}

/** Fits a·exp(b·lag) to the peaks (Eq. 14). Weighting by height squared undoes the logarithm's stress on small ones. */
function fitEnvelope(values: Float32Array, series: readonly SeriesPeak[]): Envelope {
  let total = 0;
  let sumX = 0;
  let sumY = 0;
  let sumXX = 0;
  let sumXY = 0;
  for (const { lag } of series) {
    const weight = values[lag] * values[lag];
    const logHeight = Math.log(values[lag]);
    total += weight;
    sumX += weight * lag;
    sumY += weight * logHeight;
    sumXX += weight * lag * lag;
    sumXY += weight * lag * logHeight;
  }
  const spread = total * sumXX - sumX * sumX;
  const slope = spread > 1e-9 * total * sumXX ? (total * sumXY - sumX * sumY) / spread : 0;
  return { intercept: (sumY - slope * sumX) / total, slope };
}

export type EnvelopeFit = 'all' | 'odd' | 'lower';

/** A note an octave lower raises the even multiples, and so a fit through all. The other two fits leave raised peaks out. */
function envelopeOf(values: Float32Array, series: readonly SeriesPeak[], fit: EnvelopeFit): Envelope {
  const throughAll = fitEnvelope(values, series);
  if (fit === 'all') return throughAll;
  // The margin keeps the peaks of a series that fits exactly.
  const kept = series.filter(({ lag, multiple }) =>
    fit === 'odd' ? multiple % 2 === 1 : values[lag] <= 1.001 * envelopeAt(throughAll, lag),
  );
  if (kept.length < 2) return throughAll;
  const envelope = fitEnvelope(values, kept);
  if (fit === 'lower') return envelope;
  // A note at a sixth of the frequency, as in the paper's Fig. 3, raises only some of the even multiples.
  const even = series.filter(({ multiple }) => multiple % 2 === 0);
  const raised = even.filter(({ lag }) => values[lag] > envelopeAt(envelope, lag));
  return raised.length > 0.75 * even.length ? envelope : throughAll;
}

export type PeakWidth = 'valleys' | 'inflections';

function edgeOfPeak(values: Float32Array, top: number, step: 1 | -1, width: PeakWidth): number {
  const end = step > 0 ? values.length - 1 : 0;
  const endsAtSteepest = width === 'inflections';
  let edge = top;
  for (let height = values[top], steepest = 0; edge !== end; edge += step) {
    const next = values[edge + step];
    if (next >= height || (endsAtSteepest && height - next < steepest)) break;
    steepest = height - next;
    height = next;
  }
  return edge;
}

/** Takes `share` of the peak at `top` out of `pruned`, under a Tukey window (Eq. 15 and 16). */
export function removePeak(pruned: Float32Array, top: number, share: number, width: PeakWidth, taper: number): void {
  let left = edgeOfPeak(pruned, top, -1, width);
  let right = edgeOfPeak(pruned, top, 1, width);
  const slopeLength = (taper * (right - left)) / 2;
  // Both slopes go inwards together, and each cosine follows from the two before it.
  const firstCosine = slopeLength > 1 ? Math.cos(Math.PI / slopeLength) : 0;
  for (let fromEdge = 1, cosine = firstCosine, previous = 1; fromEdge < slopeLength; fromEdge++) {
    const kept = 1 - share * (0.5 - 0.5 * cosine);
    pruned[++left] *= kept;
    pruned[--right] *= kept;
    const next = 2 * firstCosine * cosine - previous;
    previous = cosine;
    cosine = next;
  }
  for (let lag = left + 1; lag < right; lag++) pruned[lag] *= 1 - share;
}

export interface PruningSettings {
  readonly fit: EnvelopeFit;
  readonly width: PeakWidth;
  readonly taper: number;
}

/** Algorithm 2, in place, for a base peak above 0. Gives the envelope that it took from the multiples. */
export function removeSeries(
  values: Float32Array,
  base: number,
  tolerance: number,
  settings: PruningSettings,
): Envelope {
  const series = findSeries(values, base, tolerance);
  const envelope = envelopeOf(values, series, settings.fit);
  for (const { lag: top, multiple } of series) {
    const share = multiple === 1 || values[top] <= 0 ? 1 : Math.min(1, envelopeAt(envelope, top) / values[top]);
    removePeak(values, top, share, settings.width, settings.taper);
  }
  return envelope;
}
