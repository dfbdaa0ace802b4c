// The way to Redis. Its packages are optional, so they are loaded only here.
import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { codeOf } from '../file-errors.ts';
import { RunnerError } from '../jobs/job.ts';
import type { RedisAddress } from './redis-address.ts';

export const QUEUE_NAME = 'pitchpatch';

const CONNECT_MS = 5000;

const PLAIN_REASONS: Readonly<Record<string, string | undefined>> = {
  ECONNREFUSED: 'nothing listens there',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'the host’s name cannot be looked up',
  ETIMEDOUT: 'it does not answer',
};
const IS_CLUSTER = 'it is a Redis Cluster, which the queue does not support. Use a server with cluster mode off';

/** The error is never kept as a cause: that of a failed login holds the password. */
export function reasonOf(error: unknown, { options: { password } }: RedisAddress): string {
  const message = messageOf(error);
  if (/^(WRONGPASS|NOAUTH)/.test(message)) return 'the password is wrong or missing';
  // A cluster behind a proxy may show itself only by these.
  if (/\b(CROSSSLOT|CLUSTERDOWN|MOVED \d)|not allowed in cluster mode/.test(message)) return IS_CLUSTER;
  if (message.startsWith('Protocol error')) return 'what answers is not Redis';
  const reason = PLAIN_REASONS[codeOf(error) ?? ''] ?? message.replace(/\.$/, '');
  return password ? reason.replaceAll(password, '…') : reason;
}

async function loadPackages(): Promise<[typeof BullMq, { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (codeOf(error) !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InputError(
      'The queue needs two optional packages. Install them where pitchpatch is: npm install bullmq@6 ioredis@6',
    );
  }
}

async function refuseCluster(redis: Redis): Promise<void> {
  // An account may lack the right to ask.
  const facts = await redis.info('cluster').catch(() => '');
  if (facts.includes('cluster_enabled:1')) throw new Error(IS_CLUSTER);
}

/** The first connection must succeed. After that it is tried again every `retryMs`, if that is given. */
export async function connect(
  address: RedisAddress,
  { retryMs, commandTimeout }: { retryMs?: number; commandTimeout?: number },
): Promise<{ bullmq: typeof BullMq; redis: Redis }> {
  const [bullmq, { Redis }] = await loadPackages();
  let connected = false;
  const redis = new Redis({
    ...address.options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    commandTimeout,
    disconnectTimeout: 100,
    retryStrategy: () => (connected ? retryMs : undefined),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`it did not answer within ${CONNECT_MS / 1000} s`)), CONNECT_MS);
      redis.on('error', reject);
      redis
        .connect()
        .then(() => refuseCluster(redis))
        .then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    throw new RunnerError(`Cannot use the Redis server at ${address.shown}: ${reasonOf(error, address)}.`);
  } finally {
    clearTimeout(timer);
  }
  connected = true;
  return { bullmq, redis };
}
