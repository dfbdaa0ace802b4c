import { holdsPitch } from '../../../music/measures/annotation.ts';
import { breakDown, framesToCompare, matchFrames, score } from '../../../music/measures/index.ts';
import { quotePath } from '../../file-errors.ts';
import { warn } from '../../messages.ts';
import { openAnnotation } from '../../scoring/annotation-file.ts';
import { detailTables, METHOD_TEXT } from '../../scoring/tables.ts';
import { formatTable } from '../../scoring/terminal-table.ts';
import { truthOptionsOf } from '../../scoring/truth-options.ts';
import type { ScoreOptions } from './flags.ts';

export async function runScore(truthPath: string, estimatePath: string, options: ScoreOptions): Promise<void> {
  const truth = await openAnnotation(truthPath, truthOptionsOf(options));
  const estimate = await openAnnotation(estimatePath, truthOptionsOf(options));
  if (!holdsPitch(truth)) warn(`The truth ${quotePath(truthPath)} holds no pitch.`);
  if (!holdsPitch(estimate)) warn(`The estimate ${quotePath(estimatePath)} holds no pitch.`);
  const scores = score(truth, estimate);
  if (options.json && !options.details) return void process.stdout.write(`${JSON.stringify(scores, null, 2)}\n`);
  const breakdown = breakDown(matchFrames(...framesToCompare(truth, estimate)));
  if (options.json) return void process.stdout.write(`${JSON.stringify({ ...scores, breakdown }, null, 2)}\n`);
  const method = ['In percent.', METHOD_TEXT.frames, ...(scores.notes ? [METHOD_TEXT.notes, METHOD_TEXT.offsets] : [])];
  const tables = detailTables([{ name: '', mean: scores, breakdown }]).map(formatTable);
  process.stdout.write(`${[...tables, method.join('\n')].join('\n\n')}\n`);
}
