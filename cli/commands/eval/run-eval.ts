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
import { differenceTable, INTERVAL_TEXT } from '../../../library/experiments/tables/differences.ts';
import type { Table } from '../../../library/experiments/tables/table.ts';
import { trackTable } from '../../../library/experiments/tables/tracks.ts';
import { DEFAULT_PRESET } from '../../../library/presets.ts';
import { counted } from '../../../library/wording.ts';
import { failureList } from '../../jobs/batch.ts';
import { loadSetup } from '../../load-setup.ts';
import { lossAdvice } from '../../loss-advice.ts';
import { warn } from '../../messages.ts';
import { openDataSet } from '../../scoring/data-set.ts';
import { checkOutputFlags, Outputs } from '../../scoring/outputs.ts';
import { tolerancesOf } from '../../scoring/score-options.ts';
import { detailTables, methodText } from '../../scoring/tables.ts';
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

function tablesOf(evaluation: Evaluation, details: boolean): Table[] {
  const { patches } = evaluation;
  return [
    trackTable(evaluation),
    ...(patches.length > 1 ? [differenceTable(evaluation)] : []),
    ...(details ? detailTables(patches) : []),
  ];
}

function formatEvaluation(evaluation: Evaluation, details: boolean): string {
  const { frames, notes, offsets, pooling } = methodText(evaluation.method);
  const intervals = evaluation.patches.length > 1 ? [INTERVAL_TEXT] : [];
  const method = [`In percent. ${AVERAGING}`, frames, notes, ...intervals, ...(details ? [offsets, pooling] : [])];
  return [...tablesOf(evaluation, details).map(formatTable), method.join('\n')].join('\n\n');
}

/** One message for each patch, since its tracks mostly fail alike. */
function warnOfLosses({ pairs, patches }: Evaluation, outcomes: readonly Outcome[][], options: EvalOptions): void {
  for (const [at, { name }] of patches.entries()) {
    const lost = outcomes[at].flatMap((outcome, track) =>
      'loss' in outcome && outcome.loss ? { loss: outcome.loss, track } : [],
    );
    if (lost.length === 0) continue;
    const advice = lossAdvice(lost[0].loss, pairs[lost[0].track].audio, { ...options, patch: name });
    warn(`${name} loses its result on ${lost.length} of ${counted(pairs.length, 'track')}. ${advice}`);
  }
}

export async function runEval(paths: readonly string[], options: EvalOptions): Promise<void> {
  const { patch: names = [DEFAULT_PRESET], nodes, channel, html, seed, details = false } = options;
  checkOutputFlags(options);
  const tolerances = tolerancesOf(options);
  const truthOptions = truthOptionsOf(options);
  const patches = await loadPatches(names, options);
  const { faults, ...pairing } = await openDataSet(paths, truthOptions);
  const { pairs } = pairing;
  const outputs = new Outputs(options, pairing, [...names, ...(nodes ?? [])]);
  try {
    const rolls = html !== undefined;
    const all = await scoreAll(
      patches.flatMap((patch) =>
        pairs.map(({ audio, truth }) => ({ patch, pair: { audio, truth }, truthOptions, channel, rolls, tolerances })),
      ),
      options,
    );
    const outcomes = names.map((_, at) => all.slice(at * pairs.length, (at + 1) * pairs.length));
    const evaluation = createEvaluation(
      pairing,
      options.set ?? [],
      names.map((name, at) => evaluatePatch(name, pairs, outcomes[at])),
      { tolerances, seed },
    );
    const title = paths.length > 3 ? `${paths.length} paths` : paths.map((path) => basename(resolve(path))).join(', ');
    outputs.deliver({
      text: formatEvaluation(evaluation, details),
      json: evaluation,
      tables: tablesOf(evaluation, details),
      page: () => reportPage(title, evaluation, outcomes),
    });
    warnOfLosses(evaluation, outcomes, options);
    const failures = pairs.flatMap((_, at) => failureOf(outcomes.map((ofPatch) => ofPatch[at])));
    const total = pairs.length + faults.length;
    if (total > 1 && faults.length + failures.length > 0)
      throw new InputError(failureList([...faults, ...failures], total, 'recordings'));
  } finally {
    outputs.discard();
  }
}
