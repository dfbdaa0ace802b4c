// Several settings of one patch on one recording. What they have in common is computed once.
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import { timeOf } from '../../graph-runtime/declare/port.ts';
import { messageOf } from '../../graph-runtime/errors.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import type { Plan, Tap } from '../../graph-runtime/plan/plan.ts';
import type { Watcher } from '../../graph-runtime/run/execute.ts';
import type { AudioSource, Note, NoteEvent, Pitch, PitchFrame } from '../../nodes/music.ts';
import { nodeSetWith } from '../../nodes/node-set.ts';
import { assertRunnable, byOnset, endedNote, requireResult, resultTap } from '../../nodes/results.ts';
import { type Annotation, framesToCompare, scoreFrames, scoreNotes } from '../../nodes/score/measures/index.ts';
import { openAudio } from '../audio-file.ts';
import type { JobHost, Workplace } from '../jobs/job.ts';
import { loadUserNodes } from '../load-setup.ts';
import { openAnnotation } from '../scoring/annotation-file.ts';
import type { PairJob } from '../scoring/score-pair.ts';
import { applySettings, type Settings } from './dimension.ts';
import { MemoryBudget, sizeOf } from './memory-budget.ts';
import { type Objective, type ScoreName, SCORES } from './scores.ts';
import { keysOf, StreamCache, streamsRead } from './stream-cache.ts';

export interface TrialJob extends Omit<PairJob, 'rolls' | 'nodes'> {
  /** The same for all jobs of one search, which share a cache. */
  readonly search: string;
  readonly score: ScoreName;
  /** For each parameter of the search, a setting that changes it. What none of them changes is kept for later jobs. */
  readonly probes: readonly Settings[];
  readonly trials: readonly Settings[];
}

export interface TrialResult {
  /** For each trial its score, or why it has none. */
  readonly outcomes: readonly (number | string)[];
  /** The recording's unchanged stages did not fit in the memory. */
  readonly overflowed: boolean;
  readonly warnings: readonly string[];
}

interface Recording {
  readonly audio: AudioSource;
  readonly truth: Annotation;
  readonly streams: StreamCache;
  /** The keys of the streams at which the unchanged stages end. */
  readonly lasting: readonly string[];
  readonly warnings: string[];
}

/** A plan, with the streams that its score needs. */
interface Trial {
  readonly plan: Plan;
  readonly pitches?: Tap;
  readonly notes?: Tap;
  readonly wanted: readonly Tap[];
}

/** This thread's latest search. */
let cache: { search: string; budget: MemoryBudget; recordings: Map<string, Recording> } | undefined;

export function trialOf(plan: Plan, { needs }: Objective): Trial {
  assertRunnable(plan);
  // As in `eval`, a patch that gives no pitches has its frames taken from its notes.
  const pitches = needs.includes('frames') ? resultTap(plan, 'pitches') : undefined;
  const notes = needs.includes('notes') || !pitches ? requireResult(plan, 'notes') : undefined;
  return { plan, pitches, notes, wanted: [pitches ?? [], notes ?? []].flat() };
}

function planFor(
  job: TrialJob,
  settings: Settings,
  nodeSet: NodeSet,
  bindings: Pick<Recording, 'audio' | 'truth'>,
): Plan {
  const { audio, truth } = bindings;
  return planPatch(applySettings(job.patch, nodeSet, settings), nodeSet, { bindings: { audio, truth } });
}

async function openRecording(job: TrialJob, nodeSet: NodeSet, budget: MemoryBudget): Promise<Recording> {
  const warnings: string[] = [];
  const truth = await openAnnotation(job.pair.truth, job.truthOptions);
  const audio = await openAudio(job.pair.audio, { channel: job.channel, onWarning: (text) => warnings.push(text) });
  const { plan, wanted } = trialOf(planFor(job, {}, nodeSet, { audio, truth }), SCORES[job.score]);
  const probed = job.probes.map((probe) => keysOf(planFor(job, probe, nodeSet, { audio, truth })));
  const lasting = streamsRead(plan, wanted, (key) => probed.length > 0 && probed.every((keys) => keys.has(key)));
  return { audio, truth, streams: new StreamCache(budget), lasting, warnings };
}

async function scoreTrial(
  { plan, pitches, notes }: Trial,
  { truth, streams }: Recording,
  objective: Objective,
  keep: ReadonlySet<string>,
  onProgress: () => void | Promise<void>,
): Promise<number> {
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
  await streams.execute(plan, { watchers, onProgress }, keep);
  const estimate = { frames: pitches && frames, notes: notes && ended.sort(byOnset) };
  return objective.of({
    frames: objective.needs.includes('frames') ? scoreFrames(...framesToCompare(truth, estimate)) : undefined,
    notes: objective.needs.includes('notes') ? scoreNotes(truth.notes ?? [], ended) : undefined,
  });
}

export async function trySettings(job: TrialJob, workplace: Workplace, host: JobHost = {}): Promise<TrialResult> {
  const objective: Objective = SCORES[job.score];
  const nodeSet = nodeSetWith(await loadUserNodes(workplace.nodes));
  if (cache?.search !== job.search) {
    cache = { search: job.search, budget: new MemoryBudget(workplace.cacheBytes ?? 0), recordings: new Map() };
  }
  const { budget, recordings } = cache;
  const name = JSON.stringify(job.pair);
  const recording = recordings.get(name) ?? (await openRecording(job, nodeSet, budget));
  const { streams, lasting } = recording;
  if (job.probes.length > 0 && !recordings.has(name) && budget.take(sizeOf(recording.truth)))
    recordings.set(name, recording);

  const trials = job.trials.map((settings) => {
    try {
      return trialOf(planFor(job, settings, nodeSet, recording), objective);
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
    const onProgress = (): void | Promise<void> => host.onProgress?.(at / trials.length);
    outcomes.push(await scoreTrial(trial, recording, objective, keep, onProgress).catch(messageOf));
    streams.keepOnly(neededLater((key) => streams.has(key)));
  }
  const overflowed =
    outcomes.some((outcome) => typeof outcome === 'number') && !lasting.every((key) => streams.has(key));
  if (!recordings.has(name)) streams.keepOnly(new Set());
  return { outcomes, overflowed, warnings: recording.warnings.splice(0) };
}
