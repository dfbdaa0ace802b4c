// One patch on one recording. The job and its result are plain data, so they can cross to a thread or a machine.
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { type PairResult, scoreRecording } from '../../library/experiments/score-recording.ts';
import type { Tolerances } from '../../music/measures/index.ts';
import { quotePath } from '../file-errors.ts';
import { loadUserNodes } from '../load-setup.ts';
import type { JobHost } from './host.ts';
import { openPair, type PairFiles } from './open-pair.ts';

export interface PairJob extends PairFiles {
  readonly patch: Patch;
  /** The paths of the user's node modules. */
  readonly nodes?: readonly string[];
  /** Also gives the piano rolls. */
  readonly rolls?: boolean;
  readonly tolerances?: Partial<Tolerances>;
}

export async function scorePair(job: PairJob, { onProgress }: Pick<JobHost, 'onProgress'> = {}): Promise<PairResult> {
  const warnings: string[] = [];
  const nodes = await loadUserNodes(job.nodes);
  const recording = await openPair(job, (warning) => warnings.push(warning));
  const name = quotePath(job.pair.audio);
  const { rolls, tolerances } = job;
  const result = await scoreRecording(job.patch, recording, { name, nodes, rolls, tolerances, onProgress });
  return { ...result, warnings: [...warnings, ...result.warnings] };
}
