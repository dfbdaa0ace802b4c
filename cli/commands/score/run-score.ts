import { holdsPitch } from '../../../music/measures/annotation.ts';
import { breakDown, framesToCompare, matchFrames, score } from '../../../music/measures/index.ts';
import { quotePath } from '../../file-errors.ts';
import { warn } from '../../messages.ts';
import { openAnnotation } from '../../scoring/annotation-file.ts';
import { checkOutputFlags, Outputs } from '../../scoring/outputs.ts';
import { tolerancesOf } from '../../scoring/score-options.ts';
import { detailTables, methodText } from '../../scoring/tables.ts';
import { formatTable } from '../../scoring/terminal-table.ts';
import { truthOptionsOf } from '../../scoring/truth-options.ts';
import type { ScoreOptions } from './flags.ts';

export async function runScore(truthPath: string, estimatePath: string, options: ScoreOptions): Promise<void> {
  checkOutputFlags(options);
  const truth = await openAnnotation(truthPath, truthOptionsOf(options));
  const estimate = await openAnnotation(estimatePath, truthOptionsOf(options));
  if (!holdsPitch(truth)) warn(`The truth ${quotePath(truthPath)} holds no pitch.`);
  if (!holdsPitch(estimate)) warn(`The estimate ${quotePath(estimatePath)} holds no pitch.`);
  const tolerances = tolerancesOf(options);
  const scores = score(truth, estimate, tolerances);
  const breakdown = breakDown(matchFrames(...framesToCompare(truth, estimate), tolerances));
  const { frames, notes, offsets } = methodText(tolerances);
  const method = ['In percent.', frames, ...(scores.notes ? [notes, offsets] : [])];
  const tables = detailTables([{ name: '', mean: scores, breakdown }]);
  const outputs = new Outputs(options, { pairs: [], leftOut: [] }, [truthPath, estimatePath]);
  try {
    const text = [...tables.map(formatTable), method.join('\n')].join('\n\n');
    outputs.deliver({ text, json: options.details ? { ...scores, breakdown } : scores, tables });
  } finally {
    outputs.discard();
  }
}
