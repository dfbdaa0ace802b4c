// A JAMS file may hold the parts of one truth, as GuitarSet's strings, or several people's versions of it.
import { InputError, quote } from '../../graph-runtime/errors.ts';
import type { AnnotatedNote } from '../../music/measures/annotation.ts';
import { scoreNotes } from '../../music/measures/notes.ts';
import type { ReadingOptions } from './options.ts';

export interface Contribution {
  /** All that the file says of who made it, as text to compare. */
  readonly author: string;
  readonly name?: string;
  /** GuitarSet's number of the string. */
  readonly string?: string;
  readonly notes: readonly AnnotatedNote[];
}

/** Parts may share a few unisons. Versions share most notes. */
function repeats(a: Contribution, b: Contribution): boolean {
  if (a.string !== undefined && b.string !== undefined) return a.string === b.string;
  return scoreNotes(a.notes, b.notes)['F-measure_no_offset'] > 0.5;
}

/** The notes of one version: the one asked for, or else the first. */
export function chooseVersion(all: readonly Contribution[], options: ReadingOptions): AnnotatedNote[] {
  const { annotator, onWarning, onAnnotators } = options;
  const versions: Contribution[][] = [];
  for (const next of all) {
    const version = versions.find((parts) =>
      parts.every((part) => part.author === next.author && !repeats(part, next)),
    );
    if (version) version.push(next);
    else versions.push([next]);
  }
  const labels = versions.map(([{ name }], at) => (name ? `${at + 1} (${quote(name)})` : `${at + 1}`));
  const named = versions.findIndex(
    ([{ name }]) => name !== undefined && name.toLowerCase() === annotator?.toLowerCase(),
  );
  const asked = named >= 0 ? named : versions.findIndex((_, at) => `${at + 1}` === annotator);
  if (annotator === undefined && versions.length > 1) {
    const choice = `it has notes by annotators ${labels.join(', ')}. Those of ${labels[0]} are taken`;
    const others = versions.map((_, at) => `${at + 1}`).slice(1);
    if (onAnnotators) onAnnotators(`${choice}.`, others);
    else onWarning?.(`${choice}; --annotator chooses.`);
  } else if (annotator !== undefined && asked < 0) {
    if (versions.length > 1)
      throw new InputError(`it has no annotator ${quote(annotator)}, only ${labels.join(', ')}.`);
    // The flag also reaches the estimate, and every file of a data set.
    onWarning?.(`it has no annotator ${quote(annotator)}, so its only one is taken.`);
  }
  return versions[Math.max(0, asked)].flatMap(({ notes }) => notes).sort((a, b) => a.onset - b.onset);
}
