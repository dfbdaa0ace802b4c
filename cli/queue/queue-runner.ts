// Sends jobs to workers through BullMQ. It asks Redis what has ended, so there is no event that could be missed.
import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError } from '../../graph-runtime/errors.ts';
import type { JobHost } from '../jobs/host.ts';
import { filesOf, type Job, type ResultOf, type Runner, RunnerError, withFiles } from '../jobs/job.ts';
import { failureOf, replay, type Transcript } from '../jobs/perform.ts';
import { END_SIGNALS, endBySignal } from '../signals.ts';
import { connect, QUEUE_NAME, reasonOf } from './connect.ts';
import { DataFolder } from './data-folder.ts';
import { wrapJob } from './job-schema.ts';
import { parseRedisAddress, type RedisAddress } from './redis-address.ts';
import { renameFiles } from './rename-files.ts';

const POLL_MS = 40;
const CHECK_MS = 1000;
const COMMAND_MS = 30_000;
/** Bounds what Redis holds, and what a command that was killed leaves for the workers. */
const MOST_SENT = 1000;
/** For results that nobody collects. */
const EXPIRY = { age: 24 * 3600 };

interface Pending {
  readonly job: Job;
  resolve(transcript: Transcript): void;
  reject(error: Error): void;
}

export async function openQueueRunner(
  url: string,
  data: string,
  files: readonly string[],
  say: (message: string) => void,
): Promise<Runner> {
  const address = parseRedisAddress(url);
  const folder = new DataFolder(data);
  for (const path of files) folder.nameOf(path);
  const { bullmq, redis } = await connect(address, { commandTimeout: COMMAND_MS });
  // Each event holds a whole result, and we read none.
  const queue = new bullmq.Queue(QUEUE_NAME, { connection: redis, streams: { events: { maxLen: 10 } } });
  // The next command fails too, and is reported.
  queue.on('error', () => {});
  return new QueueRunner({ queue, redis, address }, folder, say);
}

interface Connection {
  readonly queue: Queue;
  readonly redis: Redis;
  readonly address: RedisAddress;
}

class QueueRunner implements Runner {
  private readonly connection: Connection;
  private readonly folder: DataFolder;
  private readonly say: (message: string) => void;
  private readonly unsent: Pending[] = [];
  private readonly sent = new Map<string, Pending>();
  private readonly polling: Promise<void>;
  private failure?: Error;
  private closed = false;
  private hadWorkers = true;

  constructor(connection: Connection, folder: DataFolder, say: (message: string) => void) {
    this.connection = connection;
    this.folder = folder;
    this.say = say;
    this.polling = this.poll().catch((error: unknown) => this.fail(error));
    for (const signal of END_SIGNALS) process.on(signal, this.onSignal);
  }

  async run<Given extends Job>(given: Given, host: JobHost = {}): Promise<ResultOf<Given>> {
    if (this.failure) throw this.failure;
    const job = withFiles(given, (path) => this.folder.nameOf(path));
    const transcript = await new Promise<Transcript>((resolve, reject) => this.unsent.push({ job, resolve, reject }));
    host.signal?.throwIfAborted();
    return replay<Given>(renameFiles(transcript, filesOf(job), filesOf(given)), host);
  }

  async close(): Promise<void> {
    const { queue, redis } = this.connection;
    this.closed = true;
    for (const signal of END_SIGNALS) process.off(signal, this.onSignal);
    await this.polling;
    if (!this.failure) await Promise.allSettled([...this.sent.keys()].map((id) => queue.remove(id)));
    redis.disconnect();
  }

  /** Takes our jobs out of the queue, and then lets the signal end the process. */
  private readonly onSignal = (signal: NodeJS.Signals): void => {
    void Promise.race([this.close(), pause(CHECK_MS)]).then(() => {
      endBySignal(signal);
      return pause(CHECK_MS);
    });
  };

  private async poll(): Promise<void> {
    let nextCheck = performance.now() + CHECK_MS;
    while (!this.closed) {
      await this.send();
      await this.collect();
      if (this.sent.size > 0 && performance.now() >= nextCheck) {
        await this.check();
        nextCheck = performance.now() + CHECK_MS;
      }
      await pause(POLL_MS);
    }
  }

  private async send(): Promise<void> {
    const jobs = this.unsent.splice(0, MOST_SENT - this.sent.size).map((pending) => {
      const jobId = randomUUID();
      this.sent.set(jobId, pending);
      const opts = { jobId, removeOnComplete: EXPIRY, removeOnFail: EXPIRY };
      return { name: pending.job.kind, data: wrapJob(pending.job), opts };
    });
    if (jobs.length > 0) await this.connection.queue.addBulk(jobs);
  }

  private async collect(): Promise<void> {
    const { queue } = this.connection;
    const ended = (await queue.getRanges(['completed', 'failed'], 0, -1)).filter((id) => this.sent.has(id));
    const take = async (id: string): Promise<void> => {
      const job = await queue.getJob(id);
      await queue.remove(id);
      const lost = new InputError(`No worker could finish it: ${job?.failedReason ?? 'it has left the queue'}.`);
      this.sent.get(id)?.resolve((job?.returnvalue as Transcript | null | undefined) ?? failureOf(lost));
      this.sent.delete(id);
    };
    await Promise.all(ended.map(take));
  }

  /** Looks for reasons why waiting would never end. */
  private async check(): Promise<void> {
    const { queue, address } = this.connection;
    const known = new Set(await queue.getRanges(['wait', 'active', 'completed', 'failed'], 0, -1));
    if ([...this.sent.keys()].some((id) => !known.has(id))) throw new Error('jobs were deleted from it');
    // An account may lack the right to list clients.
    const hasWorkers = (await queue.getWorkersCount().catch(() => 1)) > 0;
    if (this.hadWorkers && !hasWorkers) {
      this.say(`Waiting for a worker. Start one with: pitchpatch worker --queue ${address.shown} --data FOLDER`);
    }
    this.hadWorkers = hasWorkers;
  }

  private fail(error: unknown): void {
    const { address } = this.connection;
    this.failure = new RunnerError(`Lost the queue at ${address.shown}: ${reasonOf(error, address)}.`);
    for (const pending of [...this.unsent, ...this.sent.values()]) pending.reject(this.failure);
  }
}
