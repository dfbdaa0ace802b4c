// One patch on one recording. The job and its result are plain data, so they can cross to a thread or a machine.
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import type { AnnotationOptions } from '../../nodes/io/annotations/index.ts';
import { nodeSetWith } from '../../nodes/node-set.ts';
import { resultTap } from '../../nodes/results.ts';
import { type RunOptions, transcribe } from '../../nodes/run.ts';
import {
  breakDown,
  frameRoll,
  framesToCompare,
  matchFrames,
  noteRoll,
  score,
} from '../../nodes/score/measures/index.ts';
import type { Annotation, Breakdown, Roll, Scores } from '../../nodes/score/measures/index.ts';
import { openAudio } from '../audio-file.ts';
import { quotePath } from '../file-errors.ts';
import type { JobHost } from '../jobs/job.ts';
import { loadUserNodes } from '../load-setup.ts';
import { openAnnotation } from './annotation-file.ts';
import type { Pair } from './pairs.ts';

export interface PairJob {
  readonly patch: Patch;
  readonly pair: Pick<Pair, 'audio' | 'truth'>;
  /** The paths of the user's node modules. */
  readonly nodes?: readonly string[];
  readonly truthOptions?: AnnotationOptions;
  /** The one channel to use, counted from 1. */
  readonly channel?: number;
  /** Also gives the piano rolls. */
  readonly rolls?: boolean;
}

export interface PairResult {
  readonly scores: Scores;
  readonly breakdown: Breakdown;
  readonly rolls?: { readonly frames: Roll; readonly notes?: Roll };
  readonly warnings: readonly string[];
}

const OVERRUN_SECONDS = 1;

/** Music that starts after the audio has ended is the sign of a wrong pair, or of an excerpt. */
function overruns({ frames, notes }: Annotation, seconds: number): boolean {
  const late = seconds + OVERRUN_SECONDS;
  return Boolean(
    notes?.some(({ onset }) => onset > late) || frames?.some(({ time, pitches }) => time > late && pitches.length > 0),
  );
}

export async function scorePair(
  { patch, pair, nodes: modules, truthOptions, channel, rolls }: PairJob,
  host: Pick<JobHost, 'onProgress'> = {},
): Promise<PairResult> {
  const warnings: string[] = [];
  const nodes = await loadUserNodes(modules);
  const truth = await openAnnotation(pair.truth, truthOptions);
  const audio = await openAudio(pair.audio, { channel, onWarning: (warning) => warnings.push(warning) });
  let seconds = 0;
  const onProgress: RunOptions['onProgress'] = (share, read) => {
    seconds = Math.max(seconds, read);
    return host.onProgress?.(share);
  };
  const { frames, notes } = await transcribe(patch, audio, { nodes, bindings: { truth }, onProgress });
  if (overruns(truth, seconds)) {
    warnings.push(
      `${quotePath(pair.audio)} ends at ${seconds.toFixed(1)} s, but its truth goes on. The rest counts as missed.`,
    );
  }

  // What a patch does not give is not scored as if it had found nothing.
  const plan = planPatch(patch, nodeSetWith(nodes), { bindings: { audio, truth } });
  const estimate: Annotation = {
    frames: resultTap(plan, 'pitches') && frames,
    notes: resultTap(plan, 'notes') && notes,
  };
  const matches = matchFrames(...framesToCompare(truth, estimate));
  return {
    scores: score(truth, estimate),
    breakdown: breakDown(matches),
    ...(rolls && {
      rolls: { frames: frameRoll(matches), notes: truth.notes && estimate.notes && noteRoll(truth.notes, notes) },
    }),
    warnings,
  };
}
