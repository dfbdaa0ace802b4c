// The work of every command that reads recordings, cut into jobs of one each. A job and its result are plain data, so
// they can cross to a thread or to another machine. A job only reads: whoever asked for it writes the files.
import { InputError } from '../../graph-runtime/errors.ts';
import type { PairResult } from '../../library/experiments/score-recording.ts';
import type { InquiryJob, InquiryResult } from './answer-inquiry.ts';
import type { RecordingJob, RecordingResult } from './encode-recording.ts';
import type { JobHost } from './host.ts';
import type { PairJob } from './score-pair.ts';
import type { TrialJob, TrialJobResult } from './try-settings.ts';

export type Job =
  | (RecordingJob & { readonly kind: 'run' })
  | (PairJob & { readonly kind: 'eval' })
  | (TrialJob & { readonly kind: 'tune' })
  | (InquiryJob & { readonly kind: 'trial' });

export type ResultOf<Given extends Job> = {
  run: RecordingResult;
  eval: PairResult;
  tune: TrialJobResult;
  trial: InquiryResult;
}[Given['kind']];

/** Runs jobs in the order given, as many at once as it can. */
export interface Runner {
  run<Given extends Job>(job: Given, host?: JobHost): Promise<ResultOf<Given>>;
  /** Drops the jobs that have not ended. */
  close(): Promise<void>;
}

/** No job can run any more, so this ends the command and not only one job. */
export class RunnerError extends InputError {
  override name = 'RunnerError';
}

export function audioOf(job: Job): string {
  return job.kind === 'run' ? job.input : job.pair.audio;
}

/** Every file that a job reads. */
export function filesOf(job: Job): string[] {
  return job.kind === 'run' ? [job.input] : [job.pair.audio, ...job.pair.truth];
}

export function withFiles<Given extends Job>(job: Given, rename: (path: string) => string): Given {
  if (job.kind === 'run') return { ...job, input: rename(job.input) };
  return { ...job, pair: { audio: rename(job.pair.audio), truth: job.pair.truth.map(rename) } };
}
