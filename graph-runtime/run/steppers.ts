// The `perFrame` and `summarise` bodies, expressed as `stepwise` ones.
import type { Emitters, FramePosition, RunContext, Stepper, Summary } from '../declare/node.ts';
import type { Ports } from '../declare/port.ts';
import { mapValues, type Step } from '../plan/plan.ts';
import { outputOf } from './node-failure.ts';
import { profiled, type Process, type Values } from './process.ts';
import type { Profiler } from './profiler.ts';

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

function profiledStepper(stepper: Stepper, id: string, profiler: Profiler | undefined): Stepper {
  if (!profiler) return stepper;
  return {
    next: profiler.asNode(id, (inputs: Values, position: FramePosition) => stepper.next(inputs, position)),
    end: profiler.asNode(id, () => stepper.end?.()),
    dispose: () => stepper.dispose?.(),
  };
}

function summarising(summary: Summary, send: Send, live: boolean): Stepper {
  const report = (): void => send(summary.result(), 0);
  if (!live) return { next: (inputs, position) => summary.add(inputs, position), end: report };
  report();
  return {
    next: (inputs, position) => {
      summary.add(inputs, position);
      report();
    },
  };
}

function sendingTo(emit: Emitters<Ports>): Send {
  const [names, emitters] = [Object.keys(emit), Object.values(emit)];
  return (results, index) => {
    for (let at = 0; at < names.length; at++) emitters[at](outputOf(results, names[at]), index);
  };
}

export function createStepper(
  { id, definition }: Step,
  context: RunContext,
  emit: Emitters<Ports>,
  profiler?: Profiler,
): Stepper {
  if (definition.perFrame) {
    const [process, send] = [profiled(definition.perFrame(context), id, profiler), sendingTo(emit)];
    const span = definition.neighbours?.(context);
    return span ? withNeighbours(process, send, span.before, span.after) : eachFrame(process, send);
  }
  // These bodies send from within their own code, so the clock changes hands there.
  const emitters = profiler ? mapValues(emit, (emitter) => profiler.asRuntime(emitter)) : emit;
  if (definition.stepwise) return profiledStepper(definition.stepwise(context, emitters), id, profiler);
  const summary = definition.summarise?.(context);
  if (!summary) return { next: () => {} };
  return profiledStepper(summarising(summary, sendingTo(emitters), context.live), id, profiler);
}
