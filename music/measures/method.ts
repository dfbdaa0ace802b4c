/** The MIREX conventions, which are also mir_eval's defaults. */
export const METHOD = {
  /** A pitch is right within this many cents. */
  pitchCents: 50,
  onsetSeconds: 0.05,
  /** An offset is right within this share of the true note's length, or within `offsetSeconds` if that is more. */
  offsetRatio: 0.2,
  offsetSeconds: 0.05,
  /** Frame pitches outside this range are left out on both sides. */
  lowestHz: 20,
  highestHz: 5000,
  /** The time grid for a truth that has only notes. */
  framesPerSecond: 100,
} as const;

/** How near an estimate must come. */
export type Tolerances = Readonly<Record<'pitchCents' | 'onsetSeconds' | 'offsetRatio' | 'offsetSeconds', number>>;

/** The conventions, with the tolerances that are given in place of theirs. */
export function methodWith(given: Partial<Tolerances> = {}): Tolerances & Omit<typeof METHOD, keyof Tolerances> {
  return { ...METHOD, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

/** A share of nothing is 0, as in mir_eval. */
export function share(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0;
}

export function fMeasure(precision: number, recall: number): number {
  return share(2 * precision * recall, precision + recall);
}
