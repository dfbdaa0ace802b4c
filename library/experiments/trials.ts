// Scores one patch under many settings on one recording. What the settings have in common is computed once.
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import { timeOf } from '../../graph-runtime/declare/port.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { messageOf } from '../../graph-runtime/errors.ts';
import type { Plan, Tap } from '../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import type { Watcher } from '../../graph-runtime/run/execute.ts';
import { framesToCompare, scoreFrames, scoreNotes } from '../../music/measures/index.ts';
import type { Annotation, Tolerances } from '../../music/measures/index.ts';
import { type Note, type NoteEvent, type Pitch, type PitchFrame, byOnset, endedNote } from '../../music/notes.ts';
import { keysOf, streamsRead } from '../cache/keys.ts';
import { sizeOf } from '../cache/size-of.ts';
import { StreamCache, MemoryBudget } from '../cache/stream-cache.ts';
import { assertRunnable, requireResult, resultTap } from '../results.ts';
import { type Objective, type ScoreName, SCORES } from './objectives.ts';
import type { Recording } from './score-recording.ts';
import { applySettings, type Settings } from './search/dimension.ts';

export interface TrialBatch {
  readonly patch: Patch;
  readonly score: ScoreName;
  readonly tolerances?: Partial<Tolerances>;
  /** For each parameter of the search, a setting that changes it. What none of them changes is kept for later batches. */
  readonly probes: readonly Settings[];
  readonly trials: readonly Settings[];
}

export interface TrialResult {
  /** For each trial its score, or why it has none. */
  readonly outcomes: readonly (number | string)[];
  /** The recording's unchanged stages did not fit in the memory. */
  readonly overflowed: boolean;
}

interface KeptRecording extends Recording {
  readonly streams: StreamCache;
  /** The keys of the streams at which the unchanged stages end. */
  readonly lasting: readonly string[];
}

/** A plan, with the streams that its score needs. */
interface Trial {
  readonly plan: Plan;
  readonly pitches?: Tap;
  readonly notes?: Tap;
  readonly wanted: readonly Tap[];
}

export function trialOf(plan: Plan, { needs }: Objective): Trial {
  assertRunnable(plan);
  // As in `eval`, a patch that gives no pitches has its frames taken from its notes.
  const pitches = needs.includes('frames') ? resultTap(plan, 'pitches') : undefined;
  const notes = needs.includes('notes') || !pitches ? requireResult(plan, 'notes') : undefined;
  return { plan, pitches, notes, wanted: [pitches ?? [], notes ?? []].flat() };
}

/** `score` is ready once the watchers have been fed. */
export function scorerOf(
  { pitches, notes }: Trial,
  truth: Annotation,
  objective: Objective,
  tolerances?: Partial<Tolerances>,
): { watchers: Watcher[]; score: () => number } {
  const [frames, ended]: [PitchFrame[], Note[]] = [[], []];
  const watchers: Watcher[] = [];
  if (pitches) {
    const next: Watcher['next'] = ({ index, data }) =>
      void frames.push({ time: timeOf(index, pitches.format), pitches: data as Pitch[] });
    watchers.push({ tap: pitches, next });
  }
  if (notes) {
    const next: Watcher['next'] = ({ data }) => void ended.push(...[endedNote(data as NoteEvent) ?? []].flat());
    watchers.push({ tap: notes, next });
  }
  const score = (): number => {
    const estimate = { frames: pitches && frames, notes: notes && ended.sort(byOnset) };
    return objective.of({
      frames: objective.needs.includes('frames')
        ? scoreFrames(...framesToCompare(truth, estimate), tolerances)
        : undefined,
      notes: objective.needs.includes('notes') ? scoreNotes(truth.notes ?? [], ended, tolerances) : undefined,
    });
  };
  return { watchers, score };
}

async function scoreTrial(
  trial: Trial,
  { truth, streams }: KeptRecording,
  batch: TrialBatch,
  keep: ReadonlySet<string>,
  onProgress: () => void | Promise<void>,
): Promise<number> {
  const { watchers, score } = scorerOf(trial, truth, SCORES[batch.score], batch.tolerances);
  const computed = streams.stepsFor(trial.plan, trial.wanted).flatMap(({ outputs }) => Object.values(outputs));
  await streams.execute(trial.plan, { watchers, onProgress }, { taps: computed.filter(({ key }) => keep.has(key)) });
  return score();
}

/** Runs the batches of one search, and keeps what they share from one to the next. */
export class TrialRunner {
  readonly #nodeSet: NodeSet;
  readonly #budget: MemoryBudget;
  readonly #recordings = new Map<string, KeptRecording>();

  constructor(nodeSet: NodeSet, cacheBytes: number) {
    this.#nodeSet = nodeSet;
    this.#budget = new MemoryBudget(cacheBytes);
  }

  /** `open` is called unless the recording of that name was kept. */
  async run(
    batch: TrialBatch,
    name: string,
    open: () => Promise<Recording>,
    onShare?: (share: number) => void | Promise<void>,
  ): Promise<TrialResult> {
    const objective: Objective = SCORES[batch.score];
    const recordings = this.#recordings;
    const recording = recordings.get(name) ?? this.#prepare(batch, await open());
    const { streams, lasting } = recording;
    if (batch.probes.length > 0 && !recordings.has(name) && this.#budget.take(sizeOf(recording.truth)))
      recordings.set(name, recording);

    const trials = batch.trials.map((settings) => {
      try {
        return trialOf(this.#planFor(batch, settings, recording), objective);
      } catch (error) {
        return messageOf(error);
      }
    });
    const outcomes: (number | string)[] = [];
    for (const [at, trial] of trials.entries()) {
      if (typeof trial === 'string') {
        outcomes.push(trial);
        continue;
      }
      const computed = keysOf(trial.plan);
      const later = trials.slice(at + 1).filter((other) => typeof other !== 'string');
      const neededLater = (has: (key: string) => boolean): Set<string> =>
        new Set([...lasting, ...later.flatMap(({ plan, wanted }) => streamsRead(plan, wanted, has))]);
      const keep = neededLater((key) => computed.has(key) || streams.has(key));
      const onProgress = (): void | Promise<void> => onShare?.(at / trials.length);
      outcomes.push(await scoreTrial(trial, recording, batch, keep, onProgress).catch(messageOf));
      streams.keepOnly(neededLater((key) => streams.has(key)));
    }
    const overflowed =
      outcomes.some((outcome) => typeof outcome === 'number') && !lasting.every((key) => streams.has(key));
    if (!recordings.has(name)) streams.keepOnly(new Set());
    return { outcomes, overflowed };
  }

  #planFor({ patch }: TrialBatch, settings: Settings, { audio, truth }: Recording): Plan {
    return planPatch(applySettings(patch, this.#nodeSet, settings), this.#nodeSet, { bindings: { audio, truth } });
  }

  #prepare(batch: TrialBatch, recording: Recording): KeptRecording {
    const { plan, wanted } = trialOf(this.#planFor(batch, {}, recording), SCORES[batch.score]);
    const probed = batch.probes.map((probe) => keysOf(this.#planFor(batch, probe, recording)));
    const lasting = streamsRead(plan, wanted, (key) => probed.length > 0 && probed.every((keys) => keys.has(key)));
    return { ...recording, streams: new StreamCache(this.#budget), lasting };
  }
}
