// The `run` command: every input in turn, with progress, and a list of the failures at the end.
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { requireResult } from '../../nodes/results.ts';
import { inputName, STANDARD_STREAM } from '../audio-file.ts';
import type { RunFlags } from '../commands/run.ts';
import { quotePath } from '../file-errors.ts';
import { loadSetup } from '../load-setup.ts';
import { printable, reportError, warn } from '../messages.ts';
import { Progress } from '../progress.ts';
import { type Failure, findInputs } from './find-inputs.ts';
import { planOutputs, type Task } from './plan-outputs.ts';
import { StandardOutput } from './standard-output.ts';
import { type FileResult, transcribeFile } from './transcribe-file.ts';

export async function runFiles(paths: readonly string[], flags: RunFlags): Promise<void> {
  const { inputs, failures } = findInputs(paths);
  const tasks = planOutputs(inputs, flags);
  const total = tasks.length + failures.length;
  const { patch, nodeSet } = await loadSetup(flags.patch, flags);
  const formats = new Set(tasks.at(0)?.outputs.map(({ format }) => format));
  const plan = planPatch(patch, nodeSet);
  for (const format of formats) requireResult(plan, format === 'f0' ? 'pitches' : 'notes');

  const { nodes, channel, tempo, bends } = flags;
  if ((tempo !== undefined || bends) && formats.size > 0 && !formats.has('mid')) {
    warn(`${bends ? '--bends' : '--tempo'} changes only MIDI files, and none is being written.`);
  }
  const progress = new Progress();
  const output = new StandardOutput();
  const onWarning = (message: string): void => {
    progress.clear();
    warn(message);
  };
  // Messages to a closed pipe are lost, but the results need not be.
  process.stderr.on('error', () => {});

  for (const [index, task] of tasks.entries()) {
    const { input, outputs } = task;
    const name = inputName(input);
    const label = total > 1 ? `${index + 1}/${tasks.length} ${name}` : name;
    const onlyPrints = outputs.every(({ path }) => path === STANDARD_STREAM);
    const unread = new AbortController();
    let heading = total > 1 ? `${index > 0 ? '\n' : ''}${printable(input)}\n` : '';
    const print = async (piece: string | Uint8Array): Promise<void> => {
      if (process.stdout.isTTY) progress.clear();
      if (heading !== '') await output.print(heading);
      heading = '';
      await output.print(piece);
      if (output.closed && onlyPrints) unread.abort();
    };
    const onProgress = (share: number | undefined): void =>
      progress.update(
        label,
        share === undefined && tasks.length === 1 ? undefined : (index + (share ?? 0)) / tasks.length,
      );
    try {
      const job = { input, outputs, patch, nodes, channel, tempo, bends };
      const result = await transcribeFile(job, { onWarning, onProgress, print, signal: unread.signal });
      if (task.renamed) onWarning(`${name} shares its name with another input, so its results have a longer one.`);
      if (!onlyPrints || result.notes === 0) progress.say(summary(task, result));
    } catch (error) {
      if (unread.signal.aborted) break;
      progress.clear();
      failures.push({ path: input, message: withName(messageOf(error), input) });
      if (total === 1) throw error;
      reportError(
        error instanceof InputError ? new InputError(withName(error.message, input), { cause: error }) : error,
      );
    }
    if (unread.signal.aborted) break;
  }
  progress.clear();
  if (failures.length > 0) throw new InputError(total === 1 ? failures[0].message : failureList(failures, total));
}

function summary({ input, outputs }: Task, { notes }: FileResult): string {
  const files = outputs.filter(({ path }) => path !== STANDARD_STREAM).map(({ path }) => quotePath(path));
  const found = notes === undefined ? [] : [notes === 1 ? '1 note' : `${notes || 'no'} notes`];
  const written = files.length > 0 ? [`wrote ${files.join(', ')}`] : [];
  return `${inputName(input)}: ${[...found, ...written].join('; ')}`;
}

/** Among many inputs, a message about a node or an output has to say which input it belongs to. */
function withName(message: string, input: string): string {
  return message.includes(inputName(input)) ? message : `${inputName(input)}: ${message}`;
}

function failureList(failures: readonly Failure[], total: number): string {
  const lines = failures.map(({ message }) => `  ${message.replaceAll('\n', '\n    ')}`);
  return [`${failures.length} of ${total} inputs failed:`, ...lines].join('\n');
}
