// What the page can ask of the worker.
import { emptyPatch, type Patch } from '../../graph-runtime/document/patch.ts';
import type { Plan, Tap } from '../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import type { AnnotationOptions } from '../../formats/annotations/index.ts';
import { findBeat } from '../../dsp/find-beat.ts';
import { overrunWarnings } from '../../library/experiments/score-recording.ts';
import { exportFile, type ExportRequest } from '../../library/export-file.ts';
import { eagerPatch } from '../../library/near-misses.ts';
import { requireResult, requireTap } from '../../library/results.ts';
import type { Levels } from '../../library/scales/levels.ts';
import type { Beat } from '../../music/beat.ts';
import { holdsPitch } from '../../music/measures/annotation.ts';
import type { Annotation, Scores } from '../../music/measures/index.ts';
import type { Note } from '../../music/notes.ts';
import type { TrackOutcome } from '../experiment/track.ts';
import type { NodeModule } from '../files/node-modules.ts';
import { analyse, find, judge, withoutContours, type Found } from './analyse.ts';
import { experimentMethods } from './experiment-methods.ts';
import { heatMapOf, spectrogramOf, type HeatRequest } from './heat-map.ts';
import { resultsKey } from './keys.ts';
import { loadedNodes, loadNodes } from './loaded-nodes.ts';
import { noteDelayOf } from './note-delay.ts';
import { openAudio, type AudioRequest } from './open-audio.ts';
import { readTruthFiles } from './open-track.ts';
import { Prober } from './prober.ts';
import type {
  AnalysisUpdate,
  HeatMap,
  Job,
  Judgement,
  Reading,
  RecordingInfo,
  Span,
  TruthWarning,
} from './protocol.ts';
import { Runner } from './runner.ts';
import { Samples } from './samples.ts';
import { scoresOf } from './track-scorer.ts';
import { levelsOf, probeFileOf, wireSoundOf, type ProbeFileRequest, type WireSound } from './wire-data.ts';

/** The patch under edit, the baseline, and another kept result to compare with that. */
export type Side = 'current' | 'kept' | 'rival';

let audioWarnings: readonly string[] = [];
let runner = new Runner(new Samples(44100));
let prober = new Prober(runner);
let truth: Annotation | undefined;
/** Taps' keys know nothing of the truth, so the cache goes with it if any node has looked at it. */
let truthWasRead = false;
const sides: Record<Side, { patch: Patch; plan?: Plan }> = {
  current: { patch: emptyPatch() },
  kept: { patch: emptyPatch() },
  rival: { patch: emptyPatch() },
};

/** The last results of each side, with the key of the plan that gave them. */
let results = new Map<Side, { key: string; found: Found; scores?: Scores }>();

function planFor(patch: Patch): Plan {
  const bindings = {
    audio: runner.samples,
    get truth() {
      truthWasRead = true;
      return truth;
    },
  };
  return planPatch(patch, loadedNodes().nodeSet, { bindings });
}

function planOf(side: Side): Plan {
  return (sides[side].plan ??= planFor(sides[side].patch));
}

function wireAt(address: string): [Runner, Plan, Tap] {
  const plan = planOf('current');
  return [runner, plan, requireTap(plan, address)];
}

function startAfresh(samples: Samples): void {
  runner = new Runner(samples);
  prober = new Prober(runner);
  results = new Map();
  truthWasRead = false;
  for (const side of Object.values(sides)) side.plan = undefined;
}

export const methods = {
  ...experimentMethods,

  async start(modules: readonly NodeModule[]): Promise<void> {
    await loadNodes(modules);
    // Keys know nothing of a node's code.
    startAfresh(runner.samples);
  },

  async openAudio(request: AudioRequest, job: Job<number>): Promise<RecordingInfo | number> {
    const { samples, info } = await openAudio(request, job);
    startAfresh(samples);
    audioWarnings = info.warnings;
    return info;
  },

  async readTruth(input: {
    files: readonly File[];
    options: AnnotationOptions;
  }): Promise<{ annotation: Annotation; warnings: TruthWarning[] }> {
    const warnings: TruthWarning[] = [];
    const warn = (text: string, otherAnnotators?: readonly string[]): void =>
      void warnings.push({ text, otherAnnotators });
    const options = { ...input.options, onWarning: warn, onAnnotators: warn };
    return { annotation: await readTruthFiles(input.files, options), warnings };
  },

  setTruth(annotation: Annotation | undefined): void {
    truth = annotation;
    for (const last of results.values()) last.scores = undefined;
    if (truthWasRead) startAfresh(runner.samples);
  },

  setPatch({ side, patch }: { side: Side; patch: Patch }): void {
    sides[side] = { patch };
  },

  async analyse(input: { side: Side; visible?: Span }, job: Job<AnalysisUpdate>): Promise<AnalysisUpdate> {
    const [plan, store] = [planOf(input.side), results];
    const { found, result } = await analyse(runner, plan, input.visible, job);
    store.set(input.side, { key: resultsKey(plan), found });
    return { kind: 'result', result };
  },

  judge(side: Side): Judgement | undefined {
    const last = results.get(side);
    if (!truth || !last || !(last.found.notes ?? last.found.frames)) return undefined;
    const judgement = judge(truth, last.found);
    last.scores = judgement.scores;
    return judgement;
  },

  /** Any patch, on the open recording. */
  async scoreOpen(patch: Patch, job: Job<never>): Promise<TrackOutcome> {
    const [plan, against = {}] = [planFor(patch), truth];
    let scores = [...results.values()].find(({ key }) => key === resultsKey(plan))?.scores;
    if (!scores || !holdsPitch(against)) {
      scores = scoresOf(plan, against, await find(runner, plan, job));
    }
    return { scores, warnings: [...audioWarnings, ...overrunWarnings('It', against, runner.samples.duration)] };
  },

  async export(input: ExportRequest, job: Job<never>): Promise<Uint8Array<ArrayBuffer>> {
    const plan = planOf('current');
    requireResult(plan, input.format === 'f0' ? 'pitches' : 'notes');
    const last = results.get('current');
    const found = last?.key === resultsKey(plan) ? last.found : await find(runner, plan, job);
    return exportFile({ notes: found.notes ?? [], frames: found.frames ?? [] }, input);
  },

  /** What the open patch finds at a higher sensitivity, if it has one. */
  async eagerNotes(_: undefined, job: Job<never>): Promise<readonly Note[] | undefined> {
    const patch = eagerPatch(sides.current.patch, loadedNodes().nodeSet);
    const notes = patch && (await find(runner, planFor(patch), job)).notes;
    return notes && withoutContours(notes);
  },

  findBeat: (input: { notes: readonly Note[]; tempo?: number }): Beat | undefined => findBeat(input.notes, input.tempo),

  probe(input: { addresses: readonly string[]; time: number }, job: Job<never>): Promise<Reading[]> {
    const plan = planOf('current');
    const taps = input.addresses.map((address) => requireTap(plan, address));
    return prober.read(plan, taps, input.time, job);
  },

  heatMap(
    input: HeatRequest & { address: string; iterations: readonly number[]; column: number },
    job: Job<never>,
  ): Promise<HeatMap> {
    return heatMapOf(...wireAt(input.address), input, job);
  },

  probeFile(input: ProbeFileRequest & { address: string }, job: Job<never>): Promise<Blob> {
    return probeFileOf(...wireAt(input.address), input, job);
  },

  wireSound(input: Span & { address: string }, job: Job<never>): Promise<WireSound> {
    return wireSoundOf(...wireAt(input.address), input, job);
  },

  levels(input: Span & { address: string }, job: Job<never>): Promise<Levels> {
    return levelsOf(...wireAt(input.address), input, job);
  },

  noteDelay(_: undefined, job: Job<never>): Promise<number | undefined> {
    return noteDelayOf(sides.current.patch, loadedNodes().nodeSet, job);
  },

  spectrogram: (input: HeatRequest, job: Job<never>): Promise<HeatMap> => spectrogramOf(runner.samples, input, job),

  outline: (input: HeatRequest): Span & { extremes: Float32Array } => ({
    ...input,
    extremes: runner.samples.outline(input, input.columns),
  }),

  samples: (input: { start: number; length: number }): Float32Array<ArrayBuffer> =>
    runner.samples.read(input.start, new Float32Array(input.length)),
};

export type Methods = typeof methods;
