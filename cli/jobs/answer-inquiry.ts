// The questions of `calibrate` and `explore`, on one recording's files.
import { type Answer, type Inquiry, type Material, Workbench } from '../../library/experiments/lab/workbench.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { openAudio } from '../audio-file.ts';
import { loadUserNodes } from '../load-setup.ts';
import type { JobHost, Workplace } from './host.ts';
import { openPair, type PairFiles } from './open-pair.ts';
import { cacheOfSearch } from './search-cache.ts';

export interface InquiryJob extends Inquiry, PairFiles {
  /** The same for all jobs of one search, which share a cache. */
  readonly search: string;
}

export interface InquiryResult {
  readonly answers: readonly Answer[];
  readonly warnings: readonly string[];
}

/** Processor time, which other programs do not stretch. No other thread works while a speed is taken. */
function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export async function answerInquiry(job: InquiryJob, workplace: Workplace, host: JobHost = {}): Promise<InquiryResult> {
  const nodeSet = nodeSetWith(await loadUserNodes(workplace.nodes));
  const create = (): Workbench => new Workbench(nodeSet, workplace.cacheBytes ?? 0, processorMilliseconds);
  const bench = cacheOfSearch(`inquiry ${job.search}`, create);
  const warnings: string[] = [];
  const onWarning = (warning: string): void => void warnings.push(warning);
  const open = async (): Promise<Material> =>
    job.pair.truth.length > 0
      ? openPair(job, onWarning)
      : { audio: await openAudio(job.pair.audio, { channel: job.channel, onWarning }) };
  const options = { signal: host.signal, onShare: host.onProgress };
  return { answers: await bench.answer(job, JSON.stringify(job.pair), open, options), warnings };
}
