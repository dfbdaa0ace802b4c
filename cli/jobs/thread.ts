import { messageOf } from '../../graph-runtime/errors.ts';
import type { JobHost, Workplace } from './host.ts';
import type { Job } from './job.ts';
import { failureOf, type Transcript } from './perform.ts';

export interface Thread {
  /** Settles when the thread can start a job at once. */
  readonly ready: Promise<unknown>;
  run(job: Job, onProgress: JobHost['onProgress']): Promise<Transcript>;
  end(): Promise<void>;
}

/** Each thread is a pool of one, so that a job can go to the thread that holds its cache. piscina replaces one that dies. */
export async function startThread(workplace: Workplace): Promise<Thread> {
  const [{ Piscina }, { THREAD_ENTRY }] = await Promise.all([import('piscina'), import('./thread-entry.ts')]);
  const pool = new Piscina({
    filename: THREAD_ENTRY,
    name: 'work',
    minThreads: 1,
    maxThreads: 1,
    atomics: 'disabled',
    recordTiming: false,
  });
  let listener: JobHost['onProgress'];
  pool.on('message', (message?: { share?: number }) => void listener?.(message?.share));
  // An error during a job rejects that job. One between jobs only costs the thread.
  pool.on('error', () => {});
  return {
    ready: pool.run(workplace, { name: 'prepare' }),
    run(job, onProgress) {
      listener = onProgress;
      return (pool.run({ job, workplace }) as Promise<Transcript>).catch((error: unknown) =>
        failureOf(new Error(`Its thread died: ${messageOf(error)}`)),
      );
    },
    end: () => pool.destroy(),
  };
}
