// The `run` command: every input, with one progress bar, and a list of the failures at the end.
import { InputError, messageOf } from '../../../graph-runtime/errors.ts';
import type { Plan } from '../../../graph-runtime/plan/plan.ts';
import { needsBeat } from '../../../library/finish.ts';
import { requireResult } from '../../../library/results.ts';
import { UsageError } from '../../../library/usage-error.ts';
import { inputName, STANDARD_STREAM } from '../../audio-file.ts';
import { quotePath } from '../../file-errors.ts';
import { failureList, runBatch, withName } from '../../jobs/batch.ts';
import type { RecordingResult } from '../../jobs/encode-recording.ts';
import { type Job, type Runner, RunnerError, filesOf } from '../../jobs/job.ts';
import { openRunner } from '../../jobs/open-runner.ts';
import { type Receipt, Receipts } from '../../jobs/receipts.ts';
import { loadSetup, type Setup } from '../../load-setup.ts';
import { lossAdvice } from '../../loss-advice.ts';
import { reportError, warn } from '../../messages.ts';
import { Progress } from '../../progress.ts';
import { StandardOutput } from '../../standard-output.ts';
import { findInputs } from './find-inputs.ts';
import type { RunFlags } from './flags.ts';
import { checkPlaces, planOutputs, type Task } from './plan-outputs.ts';
import { planProbes, type Probe } from './probes.ts';
import { TablesInOrder } from './tables-in-order.ts';
import { describeBeat, noBeatAdvice, type Timing, timingOf } from './timing.ts';
import { type FileJob, recordingJob, transcribeFile } from './transcribe-file.ts';

interface Item {
  readonly task: Task;
  readonly index: number;
  readonly fileJob: FileJob;
  readonly job: Job;
  readonly probes: readonly Probe[];
  readonly receipt?: Receipt<RecordingResult>;
}

/** What came of an input: its result, or why it has none. */
type Outcome = RecordingResult | string;

const isPrinted = ({ path }: { path: string }): boolean => path === STANDARD_STREAM;

export async function runFiles(paths: readonly string[], flags: RunFlags): Promise<void> {
  const timing = timingOf(flags);
  const { inputs, failures } = findInputs(paths);
  const tasks = planOutputs(inputs, flags);
  const total = tasks.length + failures.length;
  if (flags.resume && tasks.at(0)?.outputs.some(isPrinted)) {
    throw new UsageError('--resume skips files that are already written, so it needs --out-dir FOLDER or -o FILE.');
  }
  const setup = await loadSetup(flags.patch, flags);
  const probes = flags.probe ? planProbes(flags.probe, setup.plan) : [];
  const probeFiles = probes.flatMap(({ paths: files }) => files);
  checkPlaces(tasks, flags, probeFiles);
  checkFormats(tasks, setup.plan, { ...timing, bends: flags.bends });
  // Messages to a closed pipe are lost, but the results need not be.
  process.stderr.on('error', () => {});

  const startUp = performance.now();
  const progress = new Progress();
  const items = itemsToDo(tasks, setup, flags, timing, progress).map((item) => ({ ...item, probes }));
  const files = items.map(({ job }) => filesOf(job));
  const runner = await openRunner(flags, files, (message) => progress.say(message));
  const outcomes = await runItems(items, runner, progress, flags, total > 1).finally(() => {
    progress.clear();
    return runner.close();
  });

  const profiles = outcomes.flatMap((outcome) => (typeof outcome === 'string' ? [] : (outcome.profile ?? [])));
  if (profiles.length > 0)
    process.stderr.write((await import('../../profile-report.ts')).profileReport(profiles, startUp));
  const messages = [...failures.map(({ message }) => message), ...outcomes.filter((it) => typeof it === 'string')];
  if (messages.length > 0) throw new InputError(total === 1 ? messages[0] : failureList(messages, total, 'inputs'));
}

function checkFormats(tasks: readonly Task[], plan: Plan, options: Timing & Pick<RunFlags, 'bends'>): void {
  const { tempo, bends, quantise } = options;
  const formats = new Set(tasks.at(0)?.outputs.map(({ format }) => format));
  for (const format of formats) requireResult(plan, format === 'f0' ? 'pitches' : 'notes');
  if (quantise && formats.has('f0')) warn('--quantise moves notes, so the frames of the f0 format stay as they are.');
  if (((tempo !== undefined && !needsBeat(options)) || bends) && formats.size > 0 && !formats.has('mid')) {
    warn(`${bends ? '--bends' : '--tempo'} changes only MIDI files, and none is being written.`);
  }
}

function itemsToDo(
  tasks: readonly Task[],
  { patch }: Setup,
  flags: RunFlags,
  timing: Timing,
  progress: Progress,
): Omit<Item, 'probes'>[] {
  const { channel, bends, resume, profile } = flags;
  const keepsReceipts = resume || flags.outDir !== undefined;
  const receipts = keepsReceipts ? new Receipts(flags.nodes, resume ? progress.warn : undefined) : undefined;
  const all = tasks.map((task, index) => {
    const fileJob = { input: task.input, outputs: task.outputs, patch, channel, ...timing, bends };
    const job = recordingJob(fileJob);
    const paths = task.outputs.map(({ path }) => path);
    return { task, index, fileJob: { ...fileJob, profile }, job, receipt: receipts?.of(job, paths) };
  });
  if (!resume) return all;
  const items = all.filter(({ receipt }) => !receipt?.read());
  progress.say(`Already done: ${all.length - items.length} of ${all.length}.`);
  return items;
}

async function runItems(
  items: readonly Item[],
  runner: Runner,
  progress: Progress,
  flags: RunFlags,
  several: boolean,
): Promise<Outcome[]> {
  const output = new StandardOutput();
  const onlyPrints = items.every(({ task }) => task.outputs.every(isPrinted));
  const unread = new AbortController();
  async function print(piece: string | Uint8Array): Promise<void> {
    if (process.stdout.isTTY) progress.clear();
    await output.print(piece);
    if (output.closed && onlyPrints) unread.abort();
  }
  const tables = several && onlyPrints && items.length > 1 ? new TablesInOrder(print) : undefined;

  async function runItem(item: Item, onProgress: (share: number | undefined) => void): Promise<Outcome> {
    const { task, index, fileJob, receipt, probes } = item;
    let table = '';
    try {
      const result = await transcribeFile(fileJob, {
        runner,
        probes,
        onProgress,
        onWarning: progress.warn,
        signal: unread.signal,
        print: tables ? (piece) => void (table += String(piece)) : print,
      });
      receipt?.write(result);
      if (task.renamed) {
        progress.warn(`${inputName(task.input)} shares its name with another input, so its results have a longer one.`);
      }
      if (!onlyPrints || result.notes === 0 || probes.length > 0 || result.beat) progress.say(summary(item, result));
      const advise = (advice: string): void => progress.warn(`${several ? `${inputName(task.input)}: ` : ''}${advice}`);
      if (result.loss) advise(lossAdvice(result.loss, task.input, flags));
      if (result.notes && needsBeat(fileJob) && !result.beat) advise(noBeatAdvice(fileJob));
      return result;
    } catch (error) {
      if (!several || unread.signal.aborted || error instanceof RunnerError) throw error;
      const message = withName(messageOf(error), task.input);
      progress.clear();
      reportError(error instanceof InputError ? new InputError(message, { cause: error }) : error);
      return message;
    } finally {
      await tables?.add(index, task.input, table);
    }
  }

  const onProgress = (label: string, share: number | undefined): void => progress.update(label, share);
  return runBatch(items, { inOrder: onlyPrints, onProgress }, runItem).catch((error: unknown) => {
    if (unread.signal.aborted) return [];
    throw error;
  });
}

function summary({ task: { input, outputs }, probes }: Item, { notes, beat }: RecordingResult): string {
  const files = [
    ...outputs.filter((output) => !isPrinted(output)).map(({ path }) => path),
    ...probes.flatMap(({ paths }) => paths),
  ].map(quotePath);
  const found = notes === undefined ? [] : [notes === 1 ? '1 note' : `${notes || 'no'} notes`];
  const written = files.length > 0 ? [`wrote ${files.join(', ')}`] : [];
  return `${inputName(input)}: ${[...found, ...(beat ? [describeBeat(beat)] : []), ...written].join('; ')}`;
}
