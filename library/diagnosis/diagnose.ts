import type { Patch } from '../../graph-runtime/document/patch.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { type AudioInput, toAudioSource } from '../audio-input.ts';
import { nodeSetWith } from '../node-set.ts';
import { assertRunnable } from '../results.ts';
import type { RunOptions } from '../run.ts';
import { findLoss } from './find-loss.ts';
import type { Loss } from './loss.ts';

/** Names the first node that drops nearly all that it gets. There is none for audio that has no notes to lose. */
export async function diagnose(
  patch: Patch,
  audio?: AudioInput,
  { nodes, bindings: given, signal }: Pick<RunOptions, 'nodes' | 'bindings' | 'signal'> = {},
): Promise<Loss | undefined> {
  const [nodeSet, bindings] = [nodeSetWith(nodes), { ...given, audio: audio && toAudioSource(audio) }];
  assertRunnable(planPatch(patch, nodeSet, { bindings }));
  return findLoss(patch, nodeSet, bindings, signal);
}
