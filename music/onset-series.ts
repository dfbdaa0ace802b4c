// Fast, even series of onsets on one note: repeats, or the pulses of a vibrato.

/** A series has at least this many onsets. */
export const SERIES = 3;
/** The share by which one step of a series may differ from the others. */
const UNEVENNESS = 0.2;
/** An onset that swings this many times `depth` is a true attack, even at the head of a vibrato. */
const ATTACK = 2;

/** One note, by frames from the one that is judged. */
export interface OnsetCourse {
  likelihood(offset: number): number;
  /** An amplitude, or 0 if it is not known. */
  level(offset: number): number;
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
  readonly swingFrames: number;
}

/** The peaks that follow `from` at steps of `period` frames, which may be negative. */
function run(isPeak: (offset: number) => boolean, from: number, period: number): number[] {
  const slack = Math.max(1, Math.floor(UNEVENNESS * Math.abs(period)));
  const peaks: number[] = [];
  for (let last = from; peaks.length < SERIES - 1;) {
    let next = last + period - slack;
    while (next <= last + period + slack && !isPeak(next)) next++;
    if (next > last + period + slack) break;
    peaks.push((last = next));
  }
  return peaks;
}

export class SeriesJudge {
  readonly #settings: SeriesSettings;

  constructor(settings: SeriesSettings) {
    this.#settings = settings;
  }

  /** Whether frame 0 is the peak of a faint repeat, or lies on a pulse of a vibrato. */
  verdict(course: OnsetCourse): 'repeat' | 'vibrato' | undefined {
    const { threshold, strength, depth, shortest, longest, swingFrames } = this.#settings;
    const at = course.likelihood;
    const isPeak = (offset: number): boolean =>
      at(offset) >= threshold && at(offset) > at(offset - 1) && at(offset) >= at(offset + 1);
    const isFaint = (offset: number): boolean => at(offset) < strength && isPeak(offset);
    const uphill = at(1) > at(0) ? 1 : -1;
    let peak = 0;
    while (!isPeak(peak)) if (Math.abs((peak += uphill)) > swingFrames) return undefined;

    const mayRaise = peak === 0 && at(0) < strength;
    const mayRemove = this.#swing(course, peak) < ATTACK * depth;
    for (let period = shortest; period <= longest && (mayRaise || mayRemove); period++) {
      const series = [...run(isPeak, peak, -period), peak, ...run(isPeak, peak, period)];
      if (series.length < SERIES) continue;
      const swings = series.map((offset) => this.#swing(course, offset)).sort((a, b) => a - b);
      if (swings[(swings.length - 1) >> 1] < depth) return mayRemove ? 'vibrato' : undefined;
      // One faint onset among clear ones is no repeat, and neither is the first of a series.
      const faint = 1 + run(isFaint, 0, -period).length + run(isFaint, 0, period).length;
      if (mayRaise && faint >= SERIES && isPeak(-period)) return 'repeat';
    }
    return undefined;
  }

  /**
   * dB from the dip before an onset to the top after it. A vibrato's dip is round and a repeat's is a notch, so the quick
   * fall into it and the quick rise out of it count together, if that is more. Out of silence the swing is infinite.
   */
  #swing({ level }: OnsetCourse, onset: number): number {
    const { swingFrames } = this.#settings;
    let [dipAt, dip, top] = [0, Infinity, 0];
    for (let step = -1; step <= swingFrames; step++) {
      const before = level(onset - step);
      if (before < dip) [dipAt, dip] = [onset - step, before];
      top = Math.max(top, level(onset + step + 1));
    }
    if (dip === 0) return Infinity;
    const quick = Math.ceil(swingFrames / 2);
    return 20 * Math.log10(Math.max(top / dip, (level(dipAt - quick) * level(dipAt + quick)) / dip ** 2));
  }
}
