import type { PlanContext } from '../declare/node.ts';
import { timeOf, type Clock, type Format, type Port } from '../declare/port.ts';
import { LIMITS } from '../limits.ts';
import { hashOf } from './hash.ts';
import { mapValues, planContext, type Environment, type Step, type Tap } from './plan.ts';

export type StepRequest = Pick<Step, 'id' | 'definition' | 'params' | 'inputs'>;

const NO_CLOCK: Clock = { timing: 'value', sampleRate: 1, hop: 1 };

/** The clock that drives a node: that of its first input which is not a whole-recording value. */
export function clockOf(inputs: Step['inputs']): Clock {
  const formats = Object.values(inputs).map((tap) => tap.format);
  return formats.find(({ timing }) => timing !== 'value') ?? formats[0] ?? NO_CLOCK;
}

export function depthAfter(inputs: Step['inputs']): number {
  const depth = 1 + Math.max(0, ...Object.values(inputs).map((tap) => tap.depth));
  if (depth > LIMITS.chain) throw new Error(`it ends a row of more than ${LIMITS.chain} nodes, the limit`);
  return depth;
}

function describeHop({ hop, sampleRate }: Clock): string {
  return `${hop} samples at ${sampleRate} Hz (${((1000 * hop) / sampleRate).toFixed(1)} ms)`;
}

/** Refuses inputs that cannot be joined frame by frame. */
export function checkClocks({ definition, inputs }: StepRequest, { reject }: PlanContext): void {
  const [first, ...others] = Object.entries(inputs).filter(([, tap]) => tap.format.timing !== 'value');
  for (const [name, { format }] of others) {
    const [firstName, { format: clock }] = first;
    if (format.timing === 'frames' && clock.timing === 'frames') {
      if (definition.mixesHops || format.hop * clock.sampleRate === clock.hop * format.sampleRate) continue;
      reject(
        name,
        `has a hop of ${describeHop(format)}, but "${firstName}" has ${describeHop(clock)}. ` +
          'Put a retime node before one of them to align the two.',
      );
    } else if (!definition.stream) {
      reject(
        name,
        `comes as ${format.timing} and cannot be joined with "${firstName}", which comes as ${clock.timing}.`,
      );
    }
  }
}

function outputFormat({ definition, inputs }: StepRequest, name: string, port: Port, stated: object = {}): Format {
  const model = port.sameAs === undefined ? undefined : inputs[port.sameAs]?.format;
  const type = port.types.find((candidate) => candidate.name === model?.type) ?? port.types[0];
  const clock = clockOf(inputs);
  const isFramedValue = type.timing === 'value' && clock.timing === 'frames';
  const timing = definition.summarise ? 'value' : isFramedValue ? 'frames' : type.timing;
  const format: Record<string, unknown> = { timing, sampleRate: clock.sampleRate, hop: clock.hop };
  const sources = [...(model ? [model] : []), ...Object.values(inputs).map((tap) => tap.format)];
  for (const field of type.fields) format[field] = sources.find((source) => field in source)?.[field];
  Object.assign(format, stated, { type: type.name });

  const missing = type.fields.find((field) => format[field] === undefined);
  if (missing) throw new Error(`its formats() must give "${missing}" for output "${name}"`);
  if (definition.perFrame && format.timing !== clock.timing) {
    throw new Error(`output "${name}" comes as ${String(format.timing)}, but its input comes as ${clock.timing}`);
  }
  return format as Format;
}

/** Works out a node's output formats and latency from its inputs. Throws if the node refuses them. */
export function planStep(request: StepRequest, environment: Environment): Step {
  const { id, definition, params, inputs } = request;
  const context = planContext(request, environment);
  checkClocks(request, context);
  const stated = definition.formats?.(context) ?? {};
  const framesAhead = definition.neighbours?.(context).after ?? 0;
  const lookAhead = timeOf(framesAhead, clockOf(inputs)) + (definition.lookAhead?.(context) ?? 0);
  // Nothing waits for a whole-recording value: a file has it from an earlier pass, and live the latest counts.
  const awaited = Object.values(inputs).filter(({ format }) => format.timing !== 'value');
  const latency = lookAhead + Math.max(0, ...awaited.map((tap) => tap.latency));
  const setupKey = hashOf([definition.type, params, context.formats, environment.live]);
  const depth = depthAfter(inputs);
  const upstream = mapValues(inputs, (tap) => tap.key);
  const outputs = mapValues(definition.outputs, (port, name): Tap => {
    const format = outputFormat(request, name, port, stated[name]);
    const key = hashOf([setupKey, upstream, name, format]);
    return { address: `${id}.${name}`, step: id, format, latency, key, depth, loopDepth: 0 };
  });
  return { id, definition, params, inputs, outputs, lookAhead, setupKey };
}
