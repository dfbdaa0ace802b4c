import type { Patch } from '../../graph-runtime/document/patch.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { breakDown, frameRoll, framesToCompare, matchFrames, noteRoll, score } from '../../music/measures/index.ts';
import type { Annotation, Breakdown, Roll, Scores, Tolerances } from '../../music/measures/index.ts';
import type { AudioSource } from '../../music/notes.ts';
import type { Loss } from '../diagnosis/loss.ts';
import { nodeSetWith } from '../node-set.ts';
import { resultTap } from '../results.ts';
import { type RunOptions, transcribe } from '../run.ts';

export interface PairResult {
  readonly scores: Scores;
  readonly breakdown: Breakdown;
  readonly rolls?: { readonly frames: Roll; readonly notes?: Roll };
  readonly warnings: readonly string[];
  readonly loss?: Loss;
}

const OVERRUN_SECONDS = 1;

/** Music that starts after the audio has ended is the sign of a wrong pair, or of an excerpt. */
export function overrunWarnings(name: string, { frames, notes }: Annotation, seconds: number): string[] {
  const late = seconds + OVERRUN_SECONDS;
  const overruns =
    notes?.some(({ onset }) => onset > late) || frames?.some(({ time, pitches }) => time > late && pitches.length > 0);
  return overruns ? [`${name} ends at ${seconds.toFixed(1)} s, but its truth goes on. The rest counts as missed.`] : [];
}

export interface Recording {
  readonly audio: AudioSource;
  readonly truth: Annotation;
}

export interface ScoringOptions extends Pick<RunOptions, 'nodes' | 'onProgress'> {
  /** How a warning names the recording. */
  readonly name: string;
  /** Also gives the piano rolls. */
  readonly rolls?: boolean;
  readonly tolerances?: Partial<Tolerances>;
}

export async function scoreRecording(
  patch: Patch,
  { audio, truth }: Recording,
  options: ScoringOptions,
): Promise<PairResult> {
  const { name, nodes, rolls, tolerances } = options;
  let loss: Loss | undefined;
  const onLoss = (found: Loss): void => void (loss = found);
  let seconds = 0;
  const onProgress: RunOptions['onProgress'] = (share, read) => {
    seconds = Math.max(seconds, read);
    return options.onProgress?.(share, read);
  };
  const { frames, notes } = await transcribe(patch, audio, { nodes, bindings: { truth }, onProgress, onLoss });

  // What a patch does not give is not scored as if it had found nothing.
  const plan = planPatch(patch, nodeSetWith(nodes), { bindings: { audio, truth } });
  const estimate: Annotation = {
    frames: resultTap(plan, 'pitches') && frames,
    notes: resultTap(plan, 'notes') && notes,
  };
  const matches = matchFrames(...framesToCompare(truth, estimate), tolerances);
  return {
    scores: score(truth, estimate, tolerances),
    breakdown: breakDown(matches),
    ...(rolls && {
      rolls: {
        frames: frameRoll(matches),
        notes: truth.notes && estimate.notes && noteRoll(truth.notes, notes, tolerances),
      },
    }),
    warnings: overrunWarnings(name, truth, seconds),
    ...(loss && { loss }),
  };
}
