// Scores patches on the tracks of a data set. It keeps their small, late streams, and not their audio.
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import { editPatch, edits } from '../../graph-runtime/document/edits.ts';
import { own, type Patch } from '../../graph-runtime/document/patch.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import type { Plan } from '../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { keepTheLate } from '../../library/cache/eviction.ts';
import { MemoryBudget, StreamCache } from '../../library/cache/stream-cache.ts';
import { overrunWarnings } from '../../library/experiments/score-recording.ts';
import { nodeOf } from '../../library/wires.ts';
import { holdsPitch } from '../../music/measures/annotation.ts';
import { score, type Annotation, type Scores } from '../../music/measures/index.ts';
import { byOnset, type AudioSource } from '../../music/notes.ts';
import type { TrackOutcome } from '../experiment/track.ts';
import { gather, type Found } from './analyse.ts';
import { resultsKey } from './keys.ts';
import { audioOfTrack, truthOfTrack, type TrackRequest } from './open-track.ts';
import type { Pace } from './protocol.ts';
import { worthRecording } from './runner.ts';

export interface ScoreRequest extends TrackRequest {
  readonly patch: Patch;
  /** For this track's streams. */
  readonly cacheBytes: number;
  /** It is the patch under edit, so its streams will be wanted again. */
  readonly keep: boolean;
}

interface OpenedTrack extends Pick<AudioSource, 'sampleRate' | 'length'> {
  readonly truth: Annotation;
  readonly warnings: Set<string>;
  readonly streams: StreamCache;
  /** By `resultsKey`. */
  readonly known: Map<string, TrackOutcome>;
}

const BULKY_TYPES = ['audio', 'frames', 'spectrum', 'filterbank', 'lag', 'patterns', 'combinations'];
const NOTE_MAKERS = ['pitches-to-notes', 'track-notes', 'track-melody'];

/**
 * No score looks at a velocity, and the spectrum that gives it is too large to keep. Without that wire, a late edit
 * reruns only late nodes. It stays if velocities could matter: voices are limited by them, or another node reads them.
 */
export function withoutVelocities(patch: Patch): Patch {
  const typeAt = (address: string): string | undefined => own(patch.nodes, nodeOf(address))?.type;
  const spare = Object.entries(patch.nodes).filter(
    ([id, { type, params }]) =>
      NOTE_MAKERS.includes(type) &&
      !own(params, 'voices') &&
      patch.wires.every(({ from, to }) => from !== `${id}.notes` || typeAt(to) === 'notes-out'),
  );
  return editPatch(patch, ...spare.flatMap(([id]) => [`${id}.spectrum`, `${id}.reference`].map(edits.disconnect)));
}

export function scoresOf(plan: Plan, truth: Annotation, found: Found): Scores {
  if (!holdsPitch(truth)) throw new InputError('Its truth holds no pitch.');
  if (!found.notes && !found.frames) throw new InputError(plan.problems.at(0)?.message ?? 'The patch gives no result.');
  found.notes?.sort(byOnset);
  return score(truth, found);
}

export class TrackScorer {
  readonly #nodeSet: NodeSet;
  readonly #tracks = new Map<string, OpenedTrack>();

  constructor(nodeSet: NodeSet) {
    this.#nodeSet = nodeSet;
  }

  async score(request: ScoreRequest, pace: Pace): Promise<TrackOutcome> {
    const { track, patch, keep, cacheBytes } = request;
    let opened = this.#tracks.get(track.id);
    const warnings = opened?.warnings ?? new Set<string>();
    const warn = (warning: string): void => void warnings.add(warning);
    let source: Promise<AudioSource> | undefined;
    const load = (): Promise<AudioSource> => (source ??= audioOfTrack(request, warn));
    if (!opened) {
      const [truth = {}, { sampleRate, length }] = [await truthOfTrack(track, warn), await load()];
      const streams = new StreamCache(new MemoryBudget(cacheBytes));
      this.#tracks.set(track.id, (opened = { truth, sampleRate, length, warnings, streams, known: new Map() }));
    }
    const { truth, sampleRate, length, streams, known } = opened;
    const audio: AudioSource = {
      sampleRate,
      length,
      async *open() {
        yield* (await load()).open();
      },
    };
    const plan = planPatch(withoutVelocities(patch), this.#nodeSet, { bindings: { audio, truth } });
    const key = resultsKey(plan);
    const earlier = known.get(key);
    if (earlier) return earlier;

    const { found, watchers } = gather(plan);
    const wanted = watchers.map(({ tap }) => tap);
    const taps = keep
      ? worthRecording(streams, plan, wanted).filter(({ format }) => !BULKY_TYPES.includes(format.type))
      : [];
    const duration = length === undefined ? undefined : length / sampleRate;
    const running = { watchers, signal: pace.signal, onProgress: pace.pause };
    await streams.execute(plan, running, { taps, eviction: keepTheLate(plan), duration });
    overrunWarnings(track.name, truth, duration ?? Infinity).forEach(warn);
    const outcome = { scores: scoresOf(plan, truth, found), warnings: [...warnings] };
    known.set(key, outcome);
    return outcome;
  }
}
