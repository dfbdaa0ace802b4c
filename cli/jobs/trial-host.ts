// Runs a search's trials as jobs, and shows its course on the terminal.
import { randomUUID } from 'node:crypto';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import type { LabHost } from '../../library/experiments/lab/lab.ts';
import type { Answer } from '../../library/experiments/lab/workbench.ts';
import type { Pair } from '../../library/experiments/pairing.ts';
import type { Outcomes, TrialHost } from '../../library/experiments/trial-host.ts';
import type { TrialBatch } from '../../library/experiments/trials.ts';
import { printable, reportError } from '../messages.ts';
import type { Progress } from '../progress.ts';
import { runBatch, withName } from './batch.ts';
import { RunnerError } from './job.ts';
import type { PairFiles } from './open-pair.ts';
import { openRunner } from './open-runner.ts';
import type { RunnerFlags } from './options.ts';
import type { TrialJob } from './try-settings.ts';

export interface JobTrialHost extends TrialHost, LabHost {
  /** Why recordings were left out. */
  readonly failures: readonly string[];
  close(): Promise<void>;
}

/** A thread or a worker cannot be stopped in a job, so nobody waits for it. */
function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal?.reason as Error);
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', stop));
  });
}

export async function openTrialHost(
  flags: RunnerFlags,
  reading: Omit<PairFiles, 'pair'>,
  allPairs: readonly Pair[],
  progress: Progress,
): Promise<JobTrialHost> {
  const search = randomUUID();
  const jobOf = ({ audio, truth }: Pair, batch: TrialBatch): TrialJob & { readonly kind: 'tune' } => ({
    kind: 'tune',
    search,
    ...batch,
    ...reading,
    pair: { audio, truth },
  });
  const say = (message: string): void => progress.say(printable(message));
  const runner = await openRunner(
    flags,
    allPairs.map(({ audio, truth }) => [audio, ...truth]),
    say,
  );
  const failures: string[] = [];
  const said = new Set<string>();
  function warnOnce(message: string): void {
    if (said.size < said.add(message).size) progress.warn(message);
  }

  function tryAll(pairs: readonly Pair[], batch: TrialBatch, onShare: (share: number) => void): Promise<Outcomes[]> {
    const items = pairs.map((pair) => ({ job: jobOf(pair, batch) }));
    return runBatch(items, { onProgress: (_, share) => onShare(share ?? 0) }, async ({ job }, onProgress) => {
      const named = (fault: string): string => withName(fault, job.pair.audio);
      try {
        const { outcomes, warnings, overflowed } = await runner.run(job, { onProgress });
        warnings.forEach(warnOnce);
        if (overflowed) warnOnce('The unchanged stages do not all fit in --memory, so some are computed again.');
        return outcomes.map((outcome) => (typeof outcome === 'string' ? named(outcome) : outcome));
      } catch (error) {
        if (error instanceof RunnerError) throw error;
        return batch.trials.map(() => named(messageOf(error)));
      }
    });
  }

  const askAll: LabHost['askAll'] = (pairs, inquiry, signal) => {
    const ask = async ({ audio, truth }: Pair): Promise<Answer[]> => {
      try {
        const job = { kind: 'trial', search, ...inquiry, ...reading, pair: { audio, truth } } as const;
        const { answers, warnings } = await runner.run(job, { signal });
        warnings.forEach(warnOnce);
        return answers.map((answer) => (typeof answer === 'string' ? withName(answer, audio) : answer));
      } catch (error) {
        if (error instanceof RunnerError || signal?.aborted) throw error;
        return inquiry.questions.map(() => withName(messageOf(error), audio));
      }
    };
    return unlessAborted(Promise.all(pairs.map(ask)), signal);
  };

  return {
    failures,
    tryAll,
    askAll,
    say,
    progress: (label, share) => progress.update(label, share),
    fail(message) {
      failures.push(message);
      progress.clear();
      reportError(new InputError(message));
    },
    close() {
      progress.clear();
      return runner.close();
    },
  };
}
