// The `worker` command.
import { availableParallelism } from 'node:os';
import { STOPPED } from '../../ffmpeg.ts';
import { quotePath } from '../../file-errors.ts';
import { audioOf, filesOf, type Runner, withFiles } from '../../jobs/job.ts';
import { LocalRunner } from '../../jobs/local-runner.ts';
import { workplaceOf } from '../../jobs/open-runner.ts';
import type { RunnerFlags } from '../../jobs/options.ts';
import { failureOf, record, type Transcript } from '../../jobs/perform.ts';
import { loadUserNodes } from '../../load-setup.ts';
import { printable, warn } from '../../messages.ts';
import { connect, QUEUE_NAME, reasonOf } from '../../queue/connect.ts';
import { DataFolder } from '../../queue/data-folder.ts';
import { unwrapJob } from '../../queue/job-schema.ts';
import { parseRedisAddress } from '../../queue/redis-address.ts';
import { renameFiles } from '../../queue/rename-files.ts';

/** A job goes to another worker when its own has been silent for this long. */
const LOCK_MS = 10_000;
const STALL_CHECK_MS = 2000;
/** A job that has outlived more workers than this may be what kills them. */
const MOST_RESTARTS = 3;
const RETRY_MS = 1000;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

const say = (message: string): unknown => process.stderr.write(`${printable(message)}\n`);

async function serve(data: unknown, folder: DataFolder, runner: Runner): Promise<Transcript> {
  const named = unwrapJob(data);
  const job = withFiles(named, (name) => folder.pathOf(name));
  say(`${job.kind} ${quotePath(audioOf(named))}`);
  const attempt = (): Promise<Transcript> => record((host) => runner.run(job, host));
  const first = await attempt();
  // A service manager sends its signal to every process of the worker, ffmpeg too. That is no fault of the file.
  const transcript = first.error?.message.includes(STOPPED) ? await attempt() : first;
  return renameFiles(transcript, filesOf(job), filesOf(named));
}

/** Waits for the first signal. A second one ends the process as usual. */
function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    function stop(): void {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    }
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

export async function runWorker(flags: RunnerFlags & { readonly queue: string }): Promise<void> {
  const address = parseRedisAddress(flags.queue);
  const folder = new DataFolder(flags.data ?? '.');
  await loadUserNodes(flags.nodes);
  const { bullmq, redis } = await connect(address, { retryMs: RETRY_MS });
  const concurrency = flags.jobs ?? availableParallelism();
  // The main thread stays free to tell Redis that the jobs are alive.
  const runner = new LocalRunner(concurrency, workplaceOf(flags), { reserved: true });

  const worker = new bullmq.Worker(
    QUEUE_NAME,
    async ({ data }): Promise<Transcript> => {
      const transcript = await serve(data, folder, runner).catch(failureOf);
      if (transcript.error) warn(transcript.error.message);
      return transcript;
    },
    {
      connection: redis,
      concurrency,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: MOST_RESTARTS,
    },
  );
  let lastFault: string | undefined;
  worker.on('error', (error) => {
    const fault = reasonOf(error, address);
    if (fault !== lastFault) warn(`Trouble with the queue at ${address.shown}: ${fault}. The worker keeps trying.`);
    lastFault = fault;
  });
  redis.on('ready', () => {
    say(`Connected again to ${address.shown}.`);
    lastFault = undefined;
  });

  const stopping = stopRequested();
  say(`Taking jobs from ${address.shown}, ${concurrency} at a time, for the files in ${quotePath(folder.root)}.`);
  await stopping;
  say('Stopping when the present jobs are done. Press Ctrl+C again to leave them to other workers.');
  await worker.close(redis.status !== 'ready');
  await runner.close();
  redis.disconnect();
}
