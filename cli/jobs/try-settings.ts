// A batch of a search's trials on one recording's files.
import type { Recording } from '../../library/experiments/score-recording.ts';
import { type TrialBatch, type TrialResult, TrialRunner } from '../../library/experiments/trials.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { loadUserNodes } from '../load-setup.ts';
import type { JobHost, Workplace } from './host.ts';
import { openPair, type PairFiles } from './open-pair.ts';
import { cacheOfSearch } from './search-cache.ts';

export interface TrialJob extends TrialBatch, PairFiles {
  /** The same for all jobs of one search, which share a cache. */
  readonly search: string;
}

export interface TrialJobResult extends TrialResult {
  readonly warnings: readonly string[];
}

export async function trySettings(job: TrialJob, workplace: Workplace, host: JobHost = {}): Promise<TrialJobResult> {
  const nodeSet = nodeSetWith(await loadUserNodes(workplace.nodes));
  const runner = cacheOfSearch(`tune ${job.search}`, () => new TrialRunner(nodeSet, workplace.cacheBytes ?? 0));
  const warnings: string[] = [];
  const open = (): Promise<Recording> => openPair(job, (warning) => warnings.push(warning));
  return { ...(await runner.run(job, JSON.stringify(job.pair), open, host.onProgress)), warnings };
}
