// The jobs of `eval`.
import { InputError, messageOf } from '../../../graph-runtime/errors.ts';
import type { Outcome } from '../../../library/experiments/evaluation.ts';
import type { PairResult } from '../../../library/experiments/score-recording.ts';
import { runBatch, withName } from '../../jobs/batch.ts';
import { RunnerError, filesOf } from '../../jobs/job.ts';
import { openRunner } from '../../jobs/open-runner.ts';
import { Receipts } from '../../jobs/receipts.ts';
import type { PairJob } from '../../jobs/score-pair.ts';
import { reportError } from '../../messages.ts';
import { Progress } from '../../progress.ts';
import type { EvalOptions } from './flags.ts';

/** One outcome for each job. A failure is reported and does not stop the others. */
export async function scoreAll(pairJobs: readonly PairJob[], options: EvalOptions): Promise<Outcome[]> {
  const progress = new Progress();
  const receipts = new Receipts(options.nodes, options.resume ? progress.warn : undefined);
  const items = pairJobs.map((pairJob) => {
    const job = { kind: 'eval', ...pairJob } as const;
    const receipt = receipts.of(job);
    return { job, receipt, earlier: options.resume ? receipt?.read() : undefined };
  });
  const toDo = items.filter(({ earlier }) => !earlier);
  if (options.resume) progress.say(`Already done: ${items.length - toDo.length} of ${items.length}.`);

  // Each patch meets the same faults in a recording.
  const said = new Set<string>();
  const isNew = (message: string): boolean => said.size < said.add(message).size;
  function withWarnings(result: PairResult): PairResult {
    result.warnings.filter(isNew).forEach(progress.warn);
    return result;
  }

  const files = toDo.map(({ job }) => filesOf(job));
  const runner = await openRunner(options, files, (message) => progress.say(message));
  try {
    const fresh = await runBatch(
      toDo,
      { onProgress: (label, share) => progress.update(label, share) },
      async ({ job, receipt }, onProgress): Promise<Outcome> => {
        try {
          const result = await runner.run(job, { onProgress });
          receipt?.write(result);
          return withWarnings(result);
        } catch (error) {
          if (error instanceof RunnerError) throw error;
          const message = withName(messageOf(error), job.pair.audio);
          progress.clear();
          if (isNew(message)) reportError(new InputError(message, { cause: error }));
          return { error: message };
        }
      },
    );
    let next = 0;
    return items.map(({ earlier }) => (earlier ? withWarnings(earlier) : fresh[next++]));
  } finally {
    progress.clear();
    await runner.close();
  }
}
