// What the page asks of its background workers, which know nothing of the open recording.
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { findLoss } from '../../library/diagnosis/find-loss.ts';
import type { Loss } from '../../library/diagnosis/loss.ts';
import type { Calibration } from '../../library/experiments/calibration.ts';
import type { Exploration, ExplorationOptions } from '../../library/experiments/explore/exploration.ts';
import { calibrate, explore, type HostOptions, type NamedRecording } from '../../library/experiments/lab/in-memory.ts';
import type { TrackOutcome } from '../experiment/track.ts';
import { loadedNodes } from './loaded-nodes.ts';
import { audioOfTrack, truthOfTrack, type TrackRequest } from './open-track.ts';
import type { Job } from './protocol.ts';
import { TrackScorer, type ScoreRequest } from './track-scorer.ts';

export type SearchNews =
  | { readonly kind: 'progress'; readonly label: string; readonly share: number }
  | { readonly kind: 'message'; readonly text: string };

let scoring: { nodeSet: NodeSet; scorer: TrackScorer } | undefined;
/** A search has a worker to itself. */
const searched: NamedRecording[] = [];
const stopping = new AbortController();

function hostOptions({ send }: Job<SearchNews>): HostOptions & { signal: AbortSignal } {
  return {
    nodes: loadedNodes().nodes,
    signal: stopping.signal,
    onProgress: (label, share) => send({ kind: 'progress', label, share }),
    onMessage: (text) => send({ kind: 'message', text }),
  };
}

export const experimentMethods = {
  scoreTrack(request: ScoreRequest, job: Job<never>): Promise<TrackOutcome> {
    const { nodeSet } = loadedNodes();
    if (scoring?.nodeSet !== nodeSet) scoring = { nodeSet, scorer: new TrackScorer(nodeSet) };
    return scoring.scorer.score(request, job);
  },

  async findLoss(request: TrackRequest & { patch: Patch }, { signal }: Job<never>): Promise<Loss | undefined> {
    const bindings = { audio: await audioOfTrack(request), truth: await truthOfTrack(request.track) };
    return findLoss(request.patch, loadedNodes().nodeSet, bindings, signal);
  },

  async addToSearch(request: TrackRequest): Promise<void> {
    const { name, set } = request.track;
    searched.push({ name, set, truth: await truthOfTrack(request.track), audio: await audioOfTrack(request) });
  },

  async calibrate(patch: Patch, job: Job<SearchNews>): Promise<SearchNews | { kind: 'found'; found: Calibration }> {
    return { kind: 'found', found: await calibrate(patch, searched, hostOptions(job)) };
  },

  async explore(
    { patch, options }: { patch: Patch; options: ExplorationOptions },
    job: Job<SearchNews>,
  ): Promise<SearchNews | { kind: 'found'; found: Exploration }> {
    return { kind: 'found', found: await explore(patch, searched, { ...options, ...hostOptions(job) }) };
  },

  stopSearch: (): void => stopping.abort(),
};
