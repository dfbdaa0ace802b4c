// The work of `run`, `eval` and `tune`, cut into jobs of one recording each. A job and its result are plain data, so
// they can cross to a thread or to another machine. A job only reads: whoever asked for it writes the files.
import { InputError } from '../../graph-runtime/errors.ts';
import type { RecordingJob, RecordingResult } from '../run/encode-recording.ts';
import type { PairJob, PairResult } from '../scoring/score-pair.ts';
import type { TrialJob, TrialResult } from '../tune/try-settings.ts';

export type Job =
  | (RecordingJob & { readonly kind: 'run' })
  | (PairJob & { readonly kind: 'eval' })
  | (TrialJob & { readonly kind: 'tune' });

export type ResultOf<Given extends Job> = { run: RecordingResult; eval: PairResult; tune: TrialResult }[Given['kind']];

/** What belongs to the place where jobs run, and never comes with a job. */
export interface Workplace {
  /** Paths of the user's node modules. */
  readonly nodes?: readonly string[];
  /** Bytes that a search may keep of the streams that it has computed. */
  readonly cacheBytes?: number;
}

/** What a job says to whoever asked for it. The job waits for a returned promise. */
export interface JobHost {
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
  readonly onProgress?: (share: number | undefined) => void | Promise<void>;
  /** The input is open and the patch fits it. This comes before any `write`. */
  readonly onOpen?: () => void;
  /** The next piece of one of the job's formats, by its index. */
  readonly write?: (output: number, piece: string | Uint8Array) => void | Promise<void>;
}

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
