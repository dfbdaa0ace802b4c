import { basename, resolve } from 'node:path';
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { InputError } from '../../../graph-runtime/errors.ts';
import {
  AVERAGING,
  createEvaluation,
  evaluatePatch,
  type Evaluation,
  type Outcome,
} from '../../../library/experiments/evaluation.ts';
import { DEFAULT_PRESET } from '../../../library/presets.ts';
import { failureList } from '../../jobs/batch.ts';
import { loadSetup } from '../../load-setup.ts';
import { openDataSet } from '../../scoring/data-set.ts';
import { openOutput } from '../../scoring/open-output.ts';
import { detailTables, METHOD_TEXT, trackTable } from '../../scoring/tables.ts';
import { formatTable } from '../../scoring/terminal-table.ts';
import { truthOptionsOf } from '../../scoring/truth-options.ts';
import type { EvalOptions } from './flags.ts';
import { reportPage } from './report-page.ts';
import { scoreAll } from './score-all.ts';

async function loadPatches(names: readonly string[], options: EvalOptions): Promise<Patch[]> {
  const patches: Patch[] = [];
  for (const name of names) {
    const { patch } = await loadSetup(name, options).catch((error: unknown) => {
      if (names.length > 1 && error instanceof InputError && !error.message.includes(name))
        error.message = `${name}: ${error.message}`;
      throw error;
    });
    patches.push(patch);
  }
  return patches;
}

/** One message for a recording on which any patch failed. */
function failureOf(outcomes: readonly Outcome[]): string[] {
  const messages = new Set(outcomes.flatMap((outcome) => ('error' in outcome ? [outcome.error] : [])));
  return messages.size > 0 ? [[...messages].join('\n')] : [];
}

function formatEvaluation(evaluation: Evaluation, details: boolean): string {
  const tables = [trackTable(evaluation), ...(details ? detailTables(evaluation.patches) : [])];
  const method = [
    `In percent. ${AVERAGING}`,
    METHOD_TEXT.frames,
    METHOD_TEXT.notes,
    ...(details ? [METHOD_TEXT.offsets, METHOD_TEXT.pooling] : []),
  ];
  return [...tables.map(formatTable), method.join('\n')].join('\n\n');
}

export async function runEval(paths: readonly string[], options: EvalOptions): Promise<void> {
  const { patch: names = [DEFAULT_PRESET], nodes, channel, html } = options;
  const truthOptions = truthOptionsOf(options);
  const patches = await loadPatches(names, options);
  const { faults, ...pairing } = await openDataSet(paths, truthOptions);
  const { pairs } = pairing;
  const report = html === undefined ? undefined : openOutput('report', html, pairing, [...names, ...(nodes ?? [])]);
  try {
    const rolls = report !== undefined;
    const all = await scoreAll(
      patches.flatMap((patch) =>
        pairs.map(({ audio, truth }) => ({ patch, pair: { audio, truth }, truthOptions, channel, rolls })),
      ),
      options,
    );
    const outcomes = names.map((_, at) => all.slice(at * pairs.length, (at + 1) * pairs.length));
    const evaluation = createEvaluation(
      pairing,
      options.set ?? [],
      names.map((name, at) => evaluatePatch(name, pairs, outcomes[at])),
    );
    const text = options.json
      ? JSON.stringify(evaluation, null, 2)
      : formatEvaluation(evaluation, options.details ?? false);
    process.stdout.write(`${text}\n`);
    const title = paths.length > 3 ? `${paths.length} paths` : paths.map((path) => basename(resolve(path))).join(', ');
    report?.write(reportPage(title, evaluation, outcomes));
    report?.commit();
    const failures = pairs.flatMap((_, at) => failureOf(outcomes.map((ofPatch) => ofPatch[at])));
    const total = pairs.length + faults.length;
    if (total > 1 && faults.length + failures.length > 0)
      throw new InputError(failureList([...faults, ...failures], total, 'recordings'));
  } finally {
    report?.discard();
  }
}
