import type { NodeDefinition } from '../declare/node.ts';
import type { Port } from '../declare/port.ts';
import { iterate, type LoopBody } from '../run/loop.ts';
import { hashOf } from './hash.ts';
import { mapValues, planContext, type Environment, type Step, type Tap } from './plan.ts';
import { checkClocks, clockOf, depthAfter, type StepRequest } from './plan-step.ts';

/**
 * Makes one step of a loop. Beside its declared outputs it has one for each stream in its body, named by that
 * stream's address, so that a probe can watch every iteration.
 */
export function planLoop(request: StepRequest, body: LoopBody, environment: Environment): Step {
  const { id, params, inputs } = request;
  checkClocks(request, planContext(request, environment));
  const { timing, sampleRate, hop } = clockOf(inputs);
  if (timing !== 'frames')
    throw new Error('a loop runs once for each frame, so it needs an input that comes as frames');

  const keyOf = (tap: Tap): string => tap.key;
  const sinks = [mapValues(body.carries, keyOf), mapValues(body.collects, keyOf), body.conditions.map(keyOf)];
  const key = hashOf([params.maxIterations, sinks, mapValues(inputs, keyOf)]);
  const latency = Math.max(...Object.values(inputs).map((tap) => tap.latency));
  const output = (address: string, inner: Tap, loopDepth: number): Tap => ({
    address,
    step: id,
    format: { ...inner.format, timing, sampleRate, hop },
    latency,
    depth: depthAfter(inputs),
    key: hashOf([key, inner.key, address.slice(id.length)]),
    loopDepth,
  });
  const watched = [...Object.values(body.entries), ...body.steps.flatMap((step) => Object.values(step.outputs))];
  const outputs = {
    ...mapValues({ ...body.carries, ...body.collects }, (inner, name) => output(`${id}.${name}`, inner, 0)),
    ...Object.fromEntries(watched.map((inner) => [inner.address, output(inner.address, inner, inner.loopDepth + 1)])),
  };

  const definition: NodeDefinition = {
    ...request.definition,
    outputs: mapValues(outputs, (): Port => ({ types: [], description: '', optional: false })),
    prepare: async () => {
      for (const step of body.steps) await step.definition.prepare?.(planContext(step, environment));
    },
    perFrame: () => iterate(body, watched, params.maxIterations as number, environment),
  };
  const addressOf = (tap: Tap): string => tap.address;
  const setupKey = hashOf([
    params.maxIterations,
    body.steps.map((step) => [step.setupKey, mapValues(step.inputs, addressOf)]),
    [mapValues(body.carries, addressOf), mapValues(body.collects, addressOf), body.conditions.map(addressOf)],
    mapValues(inputs, (tap) => tap.format),
  ]);
  return {
    id,
    definition,
    params,
    inputs,
    outputs,
    lookAhead: 0,
    setupKey,
    feedsBack: body.steps.some((step) => step.feedsBack),
  };
}
