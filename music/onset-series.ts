// Fast, even series of onsets on one note: repeats, or the pulses of a vibrato.

/** A series has at least this many onsets. */
const SERIES = 3;
/** The share by which one step of a series may differ from the others. */
const UNEVENNESS = 0.2;
/** An onset that dips this many times `depth` is a true attack, even at the head of a vibrato. */
const ATTACK = 2;
/** dB. A stroke on a ringing string hardly moves its level, but raises its partials by more than this. */
const STROKE = 0.7;

/** One note, by frames from the one that is judged. The amplitudes are 0 where they are not known. */
export interface OnsetCourse {
  readonly likelihood: (offset: number) => number;
  readonly level: (offset: number) => number;
  /** The geometric mean of the partials, in which the weak ones count as much as the strong. */
  readonly partials: (offset: number) => number;
}

export interface SeriesSettings {
  readonly threshold: number;
  /** Peaks below this are faint. */
  readonly strength: number;
  /** dB */
  readonly depth: number;
  /** Frames, as are the following. */
  readonly shortest: number;
  readonly longest: number;
  /** How long a note's level takes to fall into a notch, or to rise out of it. */
  readonly quick: number;
}

/** In dB, and infinite out of silence. */
interface Shape {
  /** From the dip before an onset to the top after it. */
  readonly swing: number;
  /** The quick fall into that dip plus the quick rise out of it. A slow tremolo's is less than its swing. */
  readonly notch: number;
  /** The quick rise of the partials. */
  readonly stroke: number;
}

const slackOf = (period: number): number => Math.max(1, Math.floor(UNEVENNESS * Math.abs(period)));
const decibels = (after: number, before: number): number => (before > 0 ? 20 * Math.log10(after / before) : Infinity);
const dipOf = ({ swing, notch }: Shape): number => Math.max(swing, notch);
const lowMedian = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];

/** The peaks that follow `from` at steps of `period` frames, which may be negative. */
function run(isPeak: (offset: number) => boolean, from: number, period: number): number[] {
  const slack = slackOf(period);
  const peaks: number[] = [];
  for (let last = from; peaks.length < SERIES - 1;) {
    let next = last + period - slack;
    while (next <= last + period + slack && !isPeak(next)) next++;
    if (next > last + period + slack) break;
    peaks.push((last = next));
  }
  return peaks;
}

function shapeOf({ level, partials }: OnsetCourse, onset: number, quick: number): Shape {
  let [dipAt, dip, top] = [0, Infinity, 0];
  for (let step = -1; step <= 2 * quick; step++) {
    const before = level(onset - step);
    if (before < dip) [dipAt, dip] = [onset - step, before];
    top = Math.max(top, level(onset + step + 1));
  }
  return {
    swing: decibels(top, dip),
    notch: decibels(level(dipAt - quick) * level(dipAt + quick), dip ** 2),
    stroke: decibels(partials(onset + quick), partials(onset - quick)),
  };
}

/** The most frames that `judgeSeries` reads on either side. */
export const reachOf = ({ longest, quick }: SeriesSettings): number =>
  (SERIES - 1) * (longest + slackOf(longest)) + 5 * quick + 1;

/** Whether frame 0 is the peak of a faint repeat, or lies on a pulse of a vibrato. */
export function judgeSeries(course: OnsetCourse, settings: SeriesSettings): 'repeat' | 'vibrato' | undefined {
  const { threshold, strength, depth, shortest, longest, quick } = settings;
  const at = course.likelihood;
  const isPeak = (offset: number): boolean =>
    at(offset) >= threshold && at(offset) > at(offset - 1) && at(offset) >= at(offset + 1);
  const isFaint = (offset: number): boolean => at(offset) < strength && isPeak(offset);
  const uphill = at(1) > at(0) ? 1 : -1;
  let peak = 0;
  while (!isPeak(peak)) if (Math.abs((peak += uphill)) > 2 * quick) return undefined;

  for (let period = shortest; period <= longest; period++) {
    const series = [peak, ...run(isPeak, peak, -period), ...run(isPeak, peak, period)];
    if (series.length < SERIES) continue;
    const shapes = series.map((onset) => shapeOf(course, onset, quick));
    if (lowMedian(shapes.map(dipOf)) < depth) {
      const isStruck = lowMedian(shapes.map(({ stroke }) => stroke)) > STROKE;
      return isStruck || dipOf(shapes[0]) > ATTACK * depth ? undefined : 'vibrato';
    }
    // One faint onset among clear ones is no repeat, and neither is the first of a series, or a round tremolo.
    const faint = 1 + run(isFaint, 0, -period).length + run(isFaint, 0, period).length;
    const notches = shapes.filter(({ swing, notch }) => notch >= swing).length;
    if (isFaint(0) && isPeak(-period) && faint >= SERIES && 2 * notches >= shapes.length) return 'repeat';
  }
  return undefined;
}
