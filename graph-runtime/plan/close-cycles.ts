// Makes one step of each cycle, so that all else, from caches to live rewiring, deals only with graphs that have none.
import type { NodeDefinition } from '../declare/node.ts';
import type { Port } from '../declare/port.ts';
import type { Problem } from '../errors.ts';
import { feedBack } from '../run/feedback.ts';
import { nodeProblem } from './check-node.ts';
import { hashOf } from './hash.ts';
import { mapValues, planContext, type Environment, type Step, type Tap } from './plan.ts';
import { clockOf } from './plan-step.ts';

const ANY_PORT: Port = { types: [], description: '', optional: false };

/** The strongly connected groups, each after those that feed it (Tarjan 1972). */
function groupsOf(steps: readonly Step[], feedersOf: (step: Step) => Step[]): Step[][] {
  const groups: Step[][] = [];
  const open: Step[] = [];
  const lowest = new Map<Step, number>();
  const visit = (step: Step): number => {
    const known = lowest.get(step);
    if (known !== undefined) return known;
    const place = open.push(step) - 1;
    lowest.set(step, place);
    const reached = Math.min(place, ...feedersOf(step).map(visit));
    lowest.set(step, reached);
    if (reached < place) return reached;
    groups.push(open.splice(place));
    for (const member of groups[groups.length - 1]) lowest.set(member, Infinity);
    return Infinity;
  };
  steps.forEach(visit);
  return groups;
}

/** A step whose inputs may have other keys and latencies than those with which it was planned. */
function withInputs(step: Step, inputs: Step['inputs']): Step {
  if (Object.entries(inputs).every(([name, { key }]) => key === step.inputs[name].key)) return step;
  const latency = step.lookAhead + Math.max(...Object.values(inputs).map((tap) => tap.latency));
  const upstream = mapValues(inputs, ({ key }) => key);
  const outputs = mapValues(step.outputs, (tap) => ({ ...tap, latency, key: hashOf([tap.key, upstream]) }));
  return { ...step, inputs, outputs };
}

/** The order within a frame, in which only delayed inputs come from later steps. */
function inRunningOrder(group: readonly Step[]): Step[] {
  const byId = new Map(group.map((step) => [step.id, step]));
  const feedersOf = ({ inputs, definition }: Step): Step[] =>
    Object.entries(inputs).flatMap(([name, tap]) =>
      name === definition.delayed?.input ? [] : (byId.get(tap.step) ?? []),
    );
  return groupsOf(group, feedersOf).flat();
}

function cycleStep(members: readonly Step[], environment: Environment): Step {
  const { id, definition: delay, params } = members.find((step) => step.definition.delayed) ?? members[0];
  const isInside = (tap: Tap): boolean => members.some((step) => step.id === tap.step);
  const entries = members.flatMap((step) => Object.values(step.inputs)).filter((tap) => !isInside(tap));
  const inputs = Object.fromEntries(entries.map((tap) => [tap.address, tap]));
  if (clockOf(inputs).timing !== 'frames') throw new Error('its cycle needs an input that comes as frames.');
  const sent = members.flatMap((step) => Object.values(step.outputs));
  // Streams inside go by their place, since two delays can have equal keys and still be fed differently.
  const sourceOf = (tap: Tap): string | number =>
    isInside(tap) ? sent.findIndex(({ address }) => address === tap.address) : tap.key;
  const key = hashOf([sent.map((tap) => tap.key), members.map((step) => mapValues(step.inputs, sourceOf))]);
  const latency = Math.max(...entries.map((tap) => tap.latency));
  const outputs = Object.fromEntries(
    sent.map((tap, at) => [tap.address, { ...tap, step: id, latency, key: hashOf([key, at]) }]),
  );
  const definition: NodeDefinition = {
    ...delay,
    delayed: undefined,
    inputs: mapValues(inputs, () => ANY_PORT),
    outputs: mapValues(outputs, () => ANY_PORT),
    prepare: async () => {
      for (const step of members) await step.definition.prepare?.(planContext(step, environment));
    },
    perFrame: () => feedBack(members, Object.values(inputs), environment),
  };
  const setupKey = hashOf(
    members.map((step) => [step.id, step.setupKey, mapValues(step.inputs, (tap) => tap.address)]),
  );
  return { id, definition, params, inputs, outputs, lookAhead: 0, setupKey, members, feedsBack: true };
}

export interface Closed {
  readonly steps: Step[];
  /** A stream as the new steps send it. `undefined` if it lies in or behind a cycle that cannot run. */
  readonly renew: (tap: Tap) => Tap | undefined;
}

/** In `steps`, a wire that runs back is a copy of its stream with a stand-in for the key. */
export function closeCycles(steps: readonly Step[], environment: Environment, problems: Problem[]): Closed {
  if (!steps.some(({ definition }) => definition.delayed)) return { steps: [...steps], renew: (tap) => tap };
  const byId = new Map(steps.map((step) => [step.id, step]));
  const streams = new Map<string, Tap | undefined>(
    steps.flatMap((step) => Object.values(step.outputs)).map((tap) => [tap.address, tap]),
  );
  const renew = (tap: Tap): Tap | undefined => (streams.has(tap.address) ? streams.get(tap.address) : tap);
  const close = (group: readonly Step[]): Step | undefined => {
    if (!group.every((step) => Object.values(step.inputs).every(renew))) return undefined;
    const inputsOf = (step: Step): Step['inputs'] => mapValues(step.inputs, (tap) => renew(tap) ?? tap);
    if (group.length === 1 && !group[0].definition.delayed) return withInputs(group[0], inputsOf(group[0]));
    const unfit = group.find(({ definition }) => !definition.perFrame || definition.neighbours !== undefined);
    const { id, definition } = unfit ?? group[0];
    try {
      if (unfit) throw new Error('it works across frames, so it cannot stand in a cycle. Move it behind the cycle.');
      const members = steps.filter((step) => group.includes(step)).map((step) => ({ ...step, inputs: inputsOf(step) }));
      return cycleStep(inRunningOrder(members), environment);
    } catch (error) {
      problems.push(nodeProblem(id, definition.type, (error as Error).message));
      return undefined;
    }
  };

  const closed: Step[] = [];
  for (const group of groupsOf(steps, (step) =>
    Object.values(step.inputs).flatMap((tap) => byId.get(tap.step) ?? []),
  )) {
    const step = close(group);
    for (const member of group)
      for (const { address } of Object.values(member.outputs)) streams.set(address, undefined);
    for (const tap of Object.values(step?.outputs ?? {})) streams.set(tap.address, tap);
    if (step) closed.push(step);
  }
  return { steps: closed, renew };
}
