// Works out which of a patch's nodes can run live, and loads what they need.
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import type { Packet } from '../../graph-runtime/declare/port.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { InputError, type PatchError, type Problem } from '../../graph-runtime/errors.ts';
import { runContext, stepsBehind, type Plan, type Step, type Tap } from '../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { prepareSteps } from '../../graph-runtime/run/circuit.ts';
import { nodeFailure } from '../../graph-runtime/run/node-failure.ts';
import { resultTap } from '../results.ts';

export interface LivePlan extends Plan {
  /** Where the host's samples enter. */
  readonly input?: Tap;
  /** What the other source nodes give, such as `truth`. */
  readonly values: readonly (readonly [Tap, Packet])[];
}

/** The plan without these steps and all that depend on them. */
export function withoutSteps<Planned extends Plan>(plan: Planned, ids: Iterable<string>): Planned {
  const gone = new Set(ids);
  for (const { id, inputs } of plan.steps) if (Object.values(inputs).some((tap) => gone.has(tap.step))) gone.add(id);
  return {
    ...plan,
    steps: plan.steps.filter(({ id }) => !gone.has(id)),
    taps: new Map([...plan.taps].filter(([, tap]) => !gone.has(tap.step))),
  };
}

async function valuesOf(step: Step, plan: Plan): Promise<[Tap, Packet][]> {
  const values: [Tap, Packet][] = [];
  const feeds = step.definition.source?.(runContext(step, plan)) ?? {};
  for (const [name, tap] of Object.entries(step.outputs)) {
    if (tap.format.timing !== 'value') {
      throw new InputError('it plays its own input, so it cannot run live. Wire an audio-in node in its place.');
    }
    for await (const packet of feeds[name]()) values.push([tap, packet]);
  }
  return values;
}

/** Like `planPatch`, it reports problems and never throws. */
export async function planLive(patch: Patch, nodeSet: NodeSet, sampleRate: number): Promise<LivePlan> {
  const plan = planPatch(patch, nodeSet, { live: true, bindings: { audio: { sampleRate, open: () => [] } } });
  const inputStep = plan.steps.find(({ definition }) => definition.type === 'audio-in');
  const notes = resultTap(plan, 'notes');
  const needed = stepsBehind(plan.steps, notes ? [notes] : []);
  const values: [Tap, Packet][] = [];
  const problems: Problem[] = [...plan.problems];
  const failed: string[] = [];
  for (const step of plan.steps) {
    try {
      await prepareSteps([step], plan);
      if (step.definition.source && step !== inputStep) values.push(...(await valuesOf(step, plan)));
    } catch (error) {
      failed.push(step.id);
      const loose = !needed.includes(step);
      for (const problem of (nodeFailure(step, error) as PatchError).problems) {
        problems.push(loose ? { ...problem, unwired: true } : problem);
      }
    }
  }
  return withoutSteps({ ...plan, problems, values, input: inputStep?.outputs.audio }, failed);
}

/** Equal for two plans whose notes come by way of the same nodes, so that a note begun under one ends under the other. */
export function noteRoute(plan: Plan): string {
  const notes = resultTap(plan, 'notes');
  const carriesEvents = (tap: Tap): boolean => tap.format.timing === 'events';
  const steps = stepsBehind(plan.steps, notes ? [notes] : [], (tap) => !carriesEvents(tap));
  const sourcesOf = (step: Step): string[] =>
    Object.values(step.inputs).flatMap((tap) => (carriesEvents(tap) ? [tap.address] : []));
  return JSON.stringify([notes?.address, steps.map((step) => [step.id, step.setupKey, sourcesOf(step)])]);
}
