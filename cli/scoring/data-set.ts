// Finds what there is to score, and says so, before any patch runs.
import type { AnnotationOptions } from '../../formats/annotations/index.ts';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { HOW_TO_PAIR, type Pair, type Pairing } from '../../library/experiments/pairing.ts';
import { counted } from '../../library/wording.ts';
import { holdsPitch } from '../../music/measures/annotation.ts';
import type { Annotation } from '../../music/measures/index.ts';
import { quotePath } from '../file-errors.ts';
import { reportError } from '../messages.ts';
import { openTruth } from './annotation-file.ts';
import { findPairs, nameTruth } from './pairs.ts';
import { oneLine } from './terminal-table.ts';

export interface DataSet extends Pairing {
  /** The errors of the truths that cannot be read. */
  readonly faults: readonly string[];
}

function lackOf(truth: Annotation, needsNotes: boolean): string | undefined {
  // Every patch would score 0 on an empty truth, however right it was.
  if (!holdsPitch(truth)) return 'its truth holds no pitch';
  return needsNotes && !truth.notes ? 'its truth has no notes, which this score needs' : undefined;
}

function announce({ pairs, leftOut }: Pairing): void {
  const lines = [
    `Paired ${counted(pairs.length, 'recording')} with truth${pairs.length > 0 ? ':' : '.'}`,
    ...pairs.map((pair) => `  ${pair.audio} with ${nameTruth(pair)}`),
    ...(leftOut.length > 0 ? [`Left out ${counted(leftOut.length, 'file')}:`] : []),
    ...leftOut.map(({ path, reason }) => `  ${path}: ${reason}`),
  ];
  process.stderr.write(`${lines.map(oneLine).join('\n')}\n\n`);
}

/** A truth that cannot be read is reported as an error and left out, so that the other tracks are still scored. */
export async function openDataSet(
  paths: readonly string[],
  options: AnnotationOptions,
  { needsNotes = false } = {},
): Promise<DataSet> {
  const found = findPairs(paths);
  const pairs: Pair[] = [];
  const leftOut = [...found.leftOut];
  const faults: string[] = [];
  for (const pair of found.pairs) {
    const reason = await openTruth(pair, options).then(
      (truth) => lackOf(truth, needsNotes),
      (error: unknown) => {
        reportError(error);
        faults.push(messageOf(error));
        return `its truth cannot be read: ${messageOf(error)}`;
      },
    );
    if (reason === undefined) pairs.push(pair);
    else leftOut.push({ path: pair.audio, reason });
  }
  announce({ pairs, leftOut });
  if (pairs.length > 0) return { pairs, leftOut, faults };
  throw new InputError(`There is nothing to score in ${paths.map(quotePath).join(', ')}. ${HOW_TO_PAIR}`);
}
