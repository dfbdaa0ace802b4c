import { hzToMidi } from '../pitch-scale.ts';
import type { AnnotatedFrame } from './annotation.ts';
import { largestMatching } from './matching.ts';
import { fMeasure, METHOD, methodWith, share, type Tolerances } from './method.ts';
import { alignFrames } from './time-grid.ts';

type Frames = readonly AnnotatedFrame[];
type Measure =
  'Precision' | 'Recall' | 'F-measure' | 'Accuracy' | `${'Substitution' | 'Miss' | 'False Alarm' | 'Total'} Error`;

/** The names are those of `mir_eval.multipitch`, which has all but the two F-measures. */
export type FrameScores = Readonly<Record<Measure | `Chroma ${Measure}`, number>>;

/** One frame of the reference's time grid. Pitches are fractional MIDI numbers, rising. */
export interface FrameMatch {
  readonly time: number;
  /** Reference pitches that were found. */
  readonly hits: readonly number[];
  /** Reference pitches that were not found. */
  readonly misses: readonly number[];
  /** Estimated pitches that match no reference pitch. */
  readonly falseAlarms: readonly number[];
}

const semitonesOf = (tolerances?: Partial<Tolerances>): number => methodWith(tolerances).pitchCents / 100;

/** The pitches in the scored range, as rising MIDI numbers. */
function scoredPitches(frame: AnnotatedFrame | undefined): number[] {
  const rising: number[] = [];
  if (!frame) return rising;
  for (const { hz } of frame.pitches) {
    if (!(hz >= METHOD.lowestHz && hz <= METHOD.highestHz)) continue;
    const midi = hzToMidi(hz);
    let at = rising.length;
    for (; at > 0 && rising[at - 1] > midi; at--) rising[at] = rising[at - 1];
    rising[at] = midi;
  }
  return rising;
}

/** On a line, pairing the lowest two that fit never costs a later pair, so one sweep finds a largest matching. */
function sweep(
  truth: number[],
  found: number[],
  tolerance: number,
  onHit?: (truthIndex: number, foundIndex: number) => void,
): number {
  let hits = 0;
  for (let t = 0, f = 0; t < truth.length && f < found.length;) {
    if (truth[t] < found[f] - tolerance) t++;
    else if (truth[t] > found[f] + tolerance) f++;
    else {
      onHit?.(t, f);
      hits++;
      t++;
      f++;
    }
  }
  return hits;
}

function sameChroma(a: number, b: number, tolerance: number): boolean {
  const apart = Math.abs(a - b);
  return Math.abs(apart - 12 * Math.round(apart / 12)) <= tolerance;
}

const MASK_BITS = 31;

/** Pitch classes lie on a circle, where a sweep can fall short. */
function chromaHits(truth: number[], found: number[], tolerance: number): number {
  // The first fit is nearly always a largest matching. That is certain if it never passed over a second choice.
  let hits = 0;
  let taken = 0;
  let certain = truth.length <= MASK_BITS;
  for (let f = 0; f < found.length && certain; f++) {
    let fits = 0;
    for (let t = 0; t < truth.length; t++) if (sameChroma(truth[t], found[f], tolerance)) fits |= 1 << t;
    const free = fits & ~taken;
    if (free !== 0) {
      taken |= free & -free;
      hits++;
    } else if (fits !== 0) {
      // An earlier pitch could only make way if it fits a reference that is still free.
      certain = !truth.some(
        (pitch, t) => !(taken & (1 << t)) && found.some((other, o) => o < f && sameChroma(pitch, other, tolerance)),
      );
    }
  }
  if (certain) return hits;
  const choices = found.map((pitch) => [...truth.keys()].filter((t) => sameChroma(truth[t], pitch, tolerance)));
  return largestMatching(choices, truth.length).size;
}

/** Which pitches were hits, misses and false alarms, in each frame of the reference. */
export function matchFrames(reference: Frames, estimate: Frames, tolerances?: Partial<Tolerances>): FrameMatch[] {
  const tolerance = semitonesOf(tolerances);
  const aligned = alignFrames(reference, estimate);
  return reference.map((frame, index) => {
    const truth = scoredPitches(frame);
    const found = scoredPitches(aligned[index]);
    const [misses, falseAlarms] = [truth.slice(), found.slice()];
    const hits: number[] = [];
    sweep(truth, found, tolerance, (t, f) => {
      misses.splice(t - hits.length, 1);
      falseAlarms.splice(f - hits.length, 1);
      hits.push(truth[t]);
    });
    return { time: frame.time, hits, misses, falseAlarms };
  });
}

/** Poliner and Ellis 2007. `paired` sums, over the frames, the lesser of the two numbers of pitches. */
function measures(hits: number, inTruth: number, inEstimate: number, paired: number): Record<Measure, number> {
  const [precision, recall] = [share(hits, inEstimate), share(hits, inTruth)];
  return {
    Precision: precision,
    Recall: recall,
    'F-measure': fMeasure(precision, recall),
    Accuracy: share(hits, inTruth + inEstimate - hits),
    'Substitution Error': share(paired - hits, inTruth),
    'Miss Error': share(inTruth - paired, inTruth),
    'False Alarm Error': share(inEstimate - paired, inTruth),
    'Total Error': share(inTruth + inEstimate - paired - hits, inTruth),
  };
}

/** Scores on the reference's time grid. */
export function scoreFrames(reference: Frames, estimate: Frames, tolerances?: Partial<Tolerances>): FrameScores {
  const tolerance = semitonesOf(tolerances);
  const aligned = alignFrames(reference, estimate);
  let [hits, hitsInAnyOctave, inTruth, inEstimate, paired] = [0, 0, 0, 0, 0];
  for (let index = 0; index < reference.length; index++) {
    const truth = scoredPitches(reference[index]);
    const found = scoredPitches(aligned[index]);
    const possible = Math.min(truth.length, found.length);
    const right = sweep(truth, found, tolerance);
    hits += right;
    hitsInAnyOctave += right === possible ? right : chromaHits(truth, found, tolerance);
    inTruth += truth.length;
    inEstimate += found.length;
    paired += possible;
  }
  const chroma = Object.entries(measures(hitsInAnyOctave, inTruth, inEstimate, paired));
  return {
    ...measures(hits, inTruth, inEstimate, paired),
    ...Object.fromEntries(chroma.map(([name, score]) => [`Chroma ${name}`, score])),
  } as FrameScores;
}
