import { matchNotes, UNMATCHED, type AnnotatedNote } from '../../music/measures/index.ts';
import type { Note } from '../../music/notes.ts';

export interface Comparison {
  readonly shared: number;
  /** By the index of each note: it has no partner on the other side. */
  readonly onlyInReference: readonly boolean[];
  readonly onlyInEstimate: readonly boolean[];
}

const known = new WeakMap<object, WeakMap<object, Comparison>>();

/** Pairs notes as the note score does. The roll and the score bar both ask, so the answer is kept. */
export function compareNotes(reference?: readonly AnnotatedNote[], estimate?: readonly Note[]): Comparison | undefined {
  if (!reference || !estimate) return undefined;
  const byReference = known.get(estimate) ?? new WeakMap<object, Comparison>();
  known.set(estimate, byReference);
  if (!byReference.has(reference)) {
    const { size, estimateOf, referenceOf } = matchNotes(reference, estimate);
    const alone = (partners: ArrayLike<number>): boolean[] => Array.from(partners, (partner) => partner === UNMATCHED);
    byReference.set(reference, {
      shared: size,
      onlyInReference: alone(estimateOf),
      onlyInEstimate: alone(referenceOf),
    });
  }
  return byReference.get(reference);
}
