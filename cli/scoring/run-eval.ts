import { existsSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { DEFAULT_PRESET } from '../../nodes/presets.ts';
import { AtomicFile } from '../atomic-file.ts';
import type { EvalOptions } from '../commands/eval.ts';
import { quotePath } from '../file-errors.ts';
import { loadSetup } from '../load-setup.ts';
import { reportError, UsageError, warn } from '../messages.ts';
import { openDataSet } from './data-set.ts';
import { AVERAGING, createEvaluation, evaluatePatch, type Evaluation, type Outcome } from './evaluation.ts';
import type { Pairing } from './pairs.ts';
import { reportPage } from './report/page.ts';
import { scorePair, type PairJob } from './score-pair.ts';
import { detailTables, METHOD_TEXT, trackTable } from './tables.ts';
import { formatTable } from './terminal-table.ts';
import { truthOptionsOf } from './truth-options.ts';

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

/** Opened before the work starts, so that a wrong path does not cost a whole run. */
function openReport(path: string, { pairs, leftOut }: Pairing, otherInputs: readonly string[]): AtomicFile {
  const identity = (file: string): string | undefined => {
    const status = existsSync(file) ? statSync(file) : undefined;
    return status && `${status.dev} ${status.ino}`;
  };
  const target = identity(path);
  const unused = leftOut.map((file) => file.path).filter((file) => !/\.html?$/i.test(file));
  const inputs = [...pairs.flatMap(({ audio, truth }) => [audio, ...truth]), ...unused, ...otherInputs];
  if (target && inputs.some((input) => identity(input) === target)) {
    throw new UsageError(`The report would overwrite ${quotePath(path)}, which is an input. Choose another name.`);
  }
  return new AtomicFile(path);
}

/** One outcome for each job. A failure is reported and does not stop the others. */
async function runJobs(jobs: readonly PairJob[]): Promise<Outcome[]> {
  const status = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  const outcomes: Outcome[] = [];
  // Each patch meets the same faults in a recording.
  const said = new Set<string>();
  const isNew = (message: string): boolean => said.size < said.add(message).size;
  for (const job of jobs) {
    status(`Scoring ${outcomes.length + 1} of ${jobs.length}`);
    try {
      const result = await scorePair(job).finally(() => status(''));
      for (const warning of result.warnings.filter(isNew)) warn(warning);
      outcomes.push(result);
    } catch (error) {
      const audio = quotePath(job.pair.audio);
      const message = messageOf(error).includes(audio) ? messageOf(error) : `${audio}: ${messageOf(error)}`;
      if (isNew(message)) reportError(new InputError(message, { cause: error }));
      outcomes.push({ error: message });
    }
  }
  return outcomes;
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
  const pairing = await openDataSet(paths, truthOptions);
  const { pairs } = pairing;
  const report = html === undefined ? undefined : openReport(html, pairing, [...names, ...(nodes ?? [])]);
  try {
    const rolls = report !== undefined;
    const all = await runJobs(
      patches.flatMap((patch) => pairs.map((pair) => ({ patch, pair, nodes, truthOptions, channel, rolls }))),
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
  } finally {
    report?.discard();
  }
}
