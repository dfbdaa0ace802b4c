// What the page can ask of the worker.
import { emptyPatch, type Patch } from '../../graph-runtime/document/patch.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import type { Plan } from '../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';

import { readAnnotation, mergeAnnotations, type AnnotationOptions } from '../../formats/annotations/index.ts';
import { encodeOutput, type OutputFormat, type OutputOptions } from '../../formats/output/index.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { requireResult, requireTap } from '../../library/results.ts';
import type { Annotation } from '../../music/measures/index.ts';
import { importNodeModules, type NodeModule } from '../files/node-modules.ts';
import { analyse, judge, type Found } from './analyse.ts';
import { heatMapOf, spectrogramOf, type HeatRequest } from './heat-map.ts';
import { resultsKey } from './keys.ts';
import { openAudio, type AudioRequest } from './open-audio.ts';
import { Prober } from './prober.ts';
import type { AnalysisUpdate, HeatMap, Job, Judgement, Reading, RecordingInfo, Span } from './protocol.ts';
import { Runner } from './runner.ts';
import { Samples } from './samples.ts';

/** The patch under edit, and the one kept for comparison. */
export type Side = 'current' | 'kept';

let nodeSet = nodeSetWith();
let runner = new Runner(new Samples(44100));
let prober = new Prober(runner);
let truth: Annotation | undefined;
/** Taps' keys know nothing of the truth, so the cache goes with it if any node has looked at it. */
let truthWasRead = false;
const sides: Record<Side, { patch: Patch; plan?: Plan }> = {
  current: { patch: emptyPatch() },
  kept: { patch: emptyPatch() },
};

/** The last results of each side, with the key of the plan that gave them. */
let results = new Map<Side, { key: string; found: Found }>();

function planOf(side: Side): Plan {
  const bindings = {
    audio: runner.samples,
    get truth() {
      truthWasRead = true;
      return truth;
    },
  };
  return (sides[side].plan ??= planPatch(sides[side].patch, nodeSet, { bindings }));
}

function startAfresh(samples: Samples): void {
  runner = new Runner(samples);
  prober = new Prober(runner);
  results = new Map();
  truthWasRead = false;
  for (const side of Object.values(sides)) side.plan = undefined;
}

export const methods = {
  async start(modules: readonly NodeModule[]): Promise<void> {
    nodeSet = (await importNodeModules(modules)).nodeSet;
  },

  async openAudio(request: AudioRequest, job: Job<number>): Promise<RecordingInfo | number> {
    const { samples, info } = await openAudio(request, job);
    startAfresh(samples);
    return info;
  },

  async readTruth(input: {
    files: readonly File[];
    options: AnnotationOptions;
  }): Promise<{ annotation: Annotation; warnings: string[] }> {
    const parts: Annotation[] = [];
    const warnings: string[] = [];
    const options = { ...input.options, onWarning: (message: string) => warnings.push(message) };
    for (const file of input.files) {
      const part = readAnnotation(new Uint8Array(await file.arrayBuffer()), file.name, options);
      if (!part.notes?.length && !part.frames?.length) throw new InputError(`${file.name} holds no notes or pitches.`);
      parts.push(part);
    }
    return { annotation: mergeAnnotations(parts), warnings };
  },

  setTruth(annotation: Annotation | undefined): void {
    truth = annotation;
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
    const found = results.get(side)?.found;
    return truth && found && (found.notes ?? found.frames) && judge(truth, found);
  },

  async export(
    input: { format: OutputFormat; options: OutputOptions },
    job: Job<never>,
  ): Promise<Uint8Array<ArrayBuffer>> {
    const plan = planOf('current');
    requireResult(plan, input.format === 'f0' ? 'pitches' : 'notes');
    const last = results.get('current');
    const { found } =
      last?.key === resultsKey(plan) ? last : await analyse(runner, plan, undefined, { ...job, send: () => {} });
    return encodeOutput({ notes: found.notes ?? [], frames: found.frames ?? [] }, input.format, input.options);
  },

  probe(input: { addresses: readonly string[]; time: number }, job: Job<never>): Promise<Reading[]> {
    const plan = planOf('current');
    const taps = input.addresses.map((address) => requireTap(plan, address));
    return prober.read(plan, taps, input.time, job);
  },

  heatMap(
    input: HeatRequest & { address: string; iterations: readonly number[]; column: number },
    job: Job<never>,
  ): Promise<HeatMap> {
    const plan = planOf('current');
    return heatMapOf(runner, plan, requireTap(plan, input.address), input, job);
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
