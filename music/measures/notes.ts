import { firstAtOrAfter } from '../time-search.ts';
import type { AnnotatedNote } from './annotation.ts';
import { largestMatching, UNMATCHED, type Matching } from './matching.ts';
import { fMeasure, methodWith, share, type Tolerances } from './method.ts';

type Notes = readonly AnnotatedNote[];
type Rates = 'Precision' | 'Recall' | 'F-measure';

/** The names are those of `mir_eval.transcription`. The usual "note F" is `F-measure_no_offset`. */
export type NoteScores = Readonly<
  Record<`${Rates | 'Average_Overlap_Ratio'}${'' | '_no_offset'}` | `${'Onset' | 'Offset'}_${Rates}`, number>
>;

/** Which parts of two notes must agree. */
export interface NoteCriteria {
  readonly onset?: boolean;
  readonly pitch?: boolean;
  readonly offset?: boolean;
}

const TIME_STEPS_PER_SECOND = 10_000;

/** Rounded to 0.1 ms, halves to even, so that 1.05 − 1 counts as 50 ms despite binary fractions. */
function timeApart(a: number, b: number): number {
  const steps = Math.abs(a - b) * TIME_STEPS_PER_SECOND;
  const rounded = Math.round(steps);
  return (rounded - steps === 0.5 ? rounded - (rounded % 2) : rounded) / TIME_STEPS_PER_SECOND;
}

/** Pairs as many notes as possible. An unmatched reference is a miss, and an unmatched estimate a false alarm. */
export function matchNotes(
  reference: Notes,
  estimate: Notes,
  { onset, pitch, offset }: NoteCriteria = { onset: true, pitch: true },
  tolerances?: Partial<Tolerances>,
): Matching {
  const method = methodWith(tolerances);
  const edge = onset ? 'onset' : 'offset';
  const byTime = [...estimate.keys()].sort((a, b) => estimate[a][edge] - estimate[b][edge]);
  const times = byTime.map((index) => estimate[index][edge]);
  const choices = estimate.map((): number[] => []);
  reference.forEach((truth, truthIndex) => {
    const offsetTolerance = Math.max(method.offsetRatio * (truth.offset - truth.onset), method.offsetSeconds);
    const reach = (onset ? method.onsetSeconds : offsetTolerance) + 1 / TIME_STEPS_PER_SECOND;
    const first = firstAtOrAfter(times, truth[edge] - reach, (time) => time);
    for (let at = first; times[at] <= truth[edge] + reach; at++) {
      const found = estimate[byTime[at]];
      if (onset && timeApart(truth.onset, found.onset) > method.onsetSeconds) continue;
      if (offset && timeApart(truth.offset, found.offset) > offsetTolerance) continue;
      if (pitch && Math.abs(1200 * (Math.log2(truth.hz) - Math.log2(found.hz))) > method.pitchCents) continue;
      choices[byTime[at]].push(truthIndex);
    }
  });
  return largestMatching(choices, reference.length);
}

function meanOverlap(reference: Notes, estimate: Notes, { estimateOf, size }: Matching): number {
  let sum = 0;
  reference.forEach((truth, index) => {
    if (estimateOf[index] === UNMATCHED) return;
    const found = estimate[estimateOf[index]];
    const common = Math.min(truth.offset, found.offset) - Math.max(truth.onset, found.onset);
    sum += share(common, Math.max(truth.offset, found.offset) - Math.min(truth.onset, found.onset));
  });
  return share(sum, size);
}

export function scoreNotes(reference: Notes, estimate: Notes, tolerances?: Partial<Tolerances>): NoteScores {
  const rate = (criteria: NoteCriteria): { precision: number; recall: number; f: number; overlap: number } => {
    const matching = matchNotes(reference, estimate, criteria, tolerances);
    const precision = share(matching.size, estimate.length);
    const recall = share(matching.size, reference.length);
    return { precision, recall, f: fMeasure(precision, recall), overlap: meanOverlap(reference, estimate, matching) };
  };
  const whole = rate({ onset: true, pitch: true, offset: true });
  const starts = rate({ onset: true, pitch: true });
  const onsets = rate({ onset: true });
  const offsets = rate({ offset: true });
  return {
    Precision: whole.precision,
    Recall: whole.recall,
    'F-measure': whole.f,
    Average_Overlap_Ratio: whole.overlap,
    Precision_no_offset: starts.precision,
    Recall_no_offset: starts.recall,
    'F-measure_no_offset': starts.f,
    Average_Overlap_Ratio_no_offset: starts.overlap,
    Onset_Precision: onsets.precision,
    Onset_Recall: onsets.recall,
    'Onset_F-measure': onsets.f,
    Offset_Precision: offsets.precision,
    Offset_Recall: offsets.recall,
    'Offset_F-measure': offsets.f,
  };
}
