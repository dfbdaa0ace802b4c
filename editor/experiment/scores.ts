// The scores of patches on the tracks in use. Whoever shows some asks for them here, and the missing ones are computed:
// the open recording by the worker that has it, and the rest in the background.
import { catchError, of, Subject, type Observable, type Subscription } from 'rxjs';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { messageOf } from '../../graph-runtime/errors.ts';
import { hashOf } from '../../graph-runtime/plan/hash.ts';
import { clamp } from '../plots/numbers.ts';
import { getState, watch } from '../state/store.ts';
import { request } from '../worker/client.ts';
import { BackgroundWorker } from './background.ts';
import { openedTrack, tracksInUse } from './data-set.ts';
import type { Track, TrackOutcome } from './track.ts';

/** For the streams of all tracks together. */
const CACHE_BYTES = 512 * 2 ** 20;
const MOST_REMEMBERED = 300;

export interface Scored {
  /** Names its scores. */
  readonly id: string;
  readonly patch: Patch;
  /** By the ids of tracks. A kept result has its own, which outlast a change to the user's nodes. */
  readonly outcomes: Map<string, TrackOutcome>;
}

interface Lane {
  /** Absent for the open recording's worker. */
  readonly worker?: BackgroundWorker;
  job?: { readonly name: string; readonly subscription: Subscription };
}

const workers = Array.from({ length: clamp(navigator.hardwareConcurrency || 2, 2, 4) }, () => new BackgroundWorker());
const lanes: readonly Lane[] = [{}, ...workers.map((worker) => ({ worker }))];
const remembered = new Map<string, Scored>();
const demands = new Set<readonly Scored[]>();

/** Each time that one has gained an outcome. */
export const newOutcomes = new Subject<Scored>();

/** The same for all patches that are wired and set alike. */
export function scoredOf(patch: Patch): Scored {
  const graphs = [patch, ...Object.values(patch.subpatches ?? {})];
  const id = hashOf([
    Object.keys(patch.subpatches ?? {}),
    graphs.map(({ nodes, wires, controls }) => [nodes, wires, controls]),
  ]);
  const scored = remembered.get(id) ?? { id, patch, outcomes: new Map() };
  remembered.delete(id);
  remembered.set(id, scored);
  if (remembered.size > MOST_REMEMBERED) remembered.delete([...remembered.keys()][0]);
  return scored;
}

function outcomeOf({ worker }: Lane, { patch }: Scored, track: Track, keep: boolean): Observable<TrackOutcome> {
  if (!worker) return request('scoreOpen', patch);
  const bytes = tracksInUse(getState()).reduce((sum, { audio }) => sum + (audio?.size ?? 0), 1);
  const cacheBytes = (CACHE_BYTES * (track.audio?.size ?? 0)) / bytes;
  return worker.requestOnTrack('scoreTrack', { track, patch, keep, cacheBytes });
}

function stop(lane: Lane): void {
  lane.job?.subscription.unsubscribe();
  lane.job = undefined;
}

/** Gives each worker the most urgent score that it can compute. A track stays with one worker, which has its streams. */
function assignWork(): void {
  const state = getState();
  const [tracks, opened, current] = [tracksInUse(state), openedTrack(state), scoredOf(state.place.patch)];
  const wanted = [current, ...(state.kept ? [state.kept] : []), ...[...demands].flat()];
  const isBusy = state.live || !state.recording || state.loading !== undefined || state.running !== undefined;
  for (const [at, lane] of lanes.entries()) {
    const own = tracks.filter(({ id }, nth) => at === (id === opened?.id ? 0 : 1 + (nth % workers.length)));
    const missing = ({ outcomes }: Scored): Track | undefined => own.find(({ id }) => !outcomes.has(id));
    const scored = wanted.find(missing);
    const track = scored && missing(scored);
    const name = `${scored?.id} ${track?.id}`;
    if (lane.job?.name === name && !state.live && (lane.worker || !state.loading)) continue;
    stop(lane);
    if (!scored || !track || isBusy) continue;
    const subscription = outcomeOf(lane, scored, track, scored === current)
      .pipe(catchError((error: unknown) => of({ error: messageOf(error) })))
      .subscribe((outcome) => {
        scored.outcomes.set(track.id, outcome);
        newOutcomes.next(scored);
        queueMicrotask(assignWork);
      });
    lane.job = { name, subscription };
  }
}

/** Has these scored too, after the open patch and the baseline, until the function that it gives is called. */
export function demandScores(wanted: readonly Scored[]): () => void {
  demands.add(wanted);
  assignWork();
  return () => {
    demands.delete(wanted);
    queueMicrotask(assignWork);
  };
}

/** Call it after `startAnalysis`, so that the open recording comes first. */
export function startScoring(): void {
  watch(({ place }) => ({ nodeSet: place.nodeSet })).subscribe(() => {
    for (const { outcomes } of remembered.values()) outcomes.clear();
    for (const { outcomes } of getState().results) {
      for (const [id, { error }] of outcomes) if (error !== undefined) outcomes.delete(id);
    }
  });
  watch(({ place, dataSet }) => ({ nodeSet: place.nodeSet, dataSet })).subscribe(() => {
    lanes.forEach(stop);
    for (const worker of workers) worker.end();
  });
  watch(({ place, dataSet, recording, truth, kept, live, loading, running }) => {
    const { patch, nodeSet } = place;
    return { patch, nodeSet, dataSet, recording, truth, kept, live, isLoading: !!loading, isRunning: !!running };
  }).subscribe(() => queueMicrotask(assignWork));
}
