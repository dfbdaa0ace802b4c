// The `perFrame` and `summarise` bodies, expressed as `stepwise` ones.
import type { Emitters, Frame, FramePosition, NodeDefinition, RunContext, Stepper } from '../declare/node.ts';
import type { Ports } from '../declare/port.ts';
import { outputOf } from './node-failure.ts';

type Values = Readonly<Record<string, unknown>>;
type Process = (inputs: Values, frame: Frame) => Values;
type Send = (results: Values, index: number) => void;

function eachFrame(process: Process, send: Send): Stepper {
  return {
    next: (inputs, { index, time }) => {
      const neighbour = (offset: number): Values | undefined => (offset === 0 ? inputs : undefined);
      send(process(inputs, { index, time, neighbour }), index);
    },
  };
}

function withNeighbours(process: Process, send: Send, before: number, after: number): Stepper {
  const recent: { inputs: Values; position: FramePosition }[] = [];
  let due = 0;
  const neighbour = (offset: number): Values | undefined =>
    offset < -before || offset > after ? undefined : recent[due + offset]?.inputs;
  const processDue = (): void => {
    const { inputs, position } = recent[due];
    send(process(inputs, { index: position.index, time: position.time, neighbour }), position.index);
    if (due < before) due++;
    else recent.shift();
  };
  return {
    next: (inputs, position) => {
      // After a rewire, a fresh branch may repeat frames that were already seen.
      if (position.index <= (recent.at(-1)?.position.index ?? -Infinity)) return;
      if (recent.push({ inputs, position }) > due + after) processDue();
    },
    end: () => {
      while (due < recent.length) processDue();
    },
  };
}

export function createStepper(definition: NodeDefinition, context: RunContext, emit: Emitters<Ports>): Stepper {
  const outputs = Object.entries(emit);
  const send: Send = (results, index) => {
    for (const [name, emitter] of outputs) emitter(outputOf(results, name), index);
  };
  if (definition.stepwise) return definition.stepwise(context, emit);
  if (definition.perFrame) {
    const process = definition.perFrame(context);
    const span = definition.neighbours?.(context);
    return span ? withNeighbours(process, send, span.before, span.after) : eachFrame(process, send);
  }
  const summary = definition.summarise?.(context);
  if (!summary) return { next: () => {} };
  const report = (): void => send(summary.result(), 0);
  if (!context.live) return { next: (inputs, position) => summary.add(inputs, position), end: report };
  report();
  return {
    next: (inputs, position) => {
      summary.add(inputs, position);
      report();
    },
  };
}
