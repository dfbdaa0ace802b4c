// The bodies that send later than they receive, all expressed as `stepwise` ones.
import type { FramePosition, RunContext, Stepper, Summary } from '../declare/node.ts';
import type { Step } from '../plan/plan.ts';
import type { Outlet } from './channel.ts';
import { profiled, sendResults, type Process, type Values } from './process.ts';
import type { Profiler } from './profiler.ts';
import type { Borrower } from './recycling.ts';

type Send = (results: Values, index: number) => void;

function withNeighbours(process: Process, send: Send, before: number, after: number): Stepper {
  const size = before + 1 + after;
  // Two rings, each indexed by the count of frames before an entry.
  const recentInputs: Values[] = [];
  const recentPositions: FramePosition[] = [];
  let received = 0;
  let due = 0;
  let lastIndex = -Infinity;
  const neighbour = (offset: number): Values | undefined => {
    const at = due + offset;
    return offset < -before || offset > after || at < 0 || at >= received ? undefined : recentInputs[at % size];
  };
  const processDue = (): void => {
    const { index, time } = recentPositions[due % size];
    send(process(recentInputs[due % size], { index, time, neighbour }), index);
    due++;
  };
  return {
    next: (inputs, position) => {
      // After a rewire, a fresh branch may repeat frames that were already seen.
      if (position.index <= lastIndex) return;
      lastIndex = position.index;
      recentInputs[received % size] = inputs;
      recentPositions[received++ % size] = position;
      if (received > due + after) processDue();
    },
    end: () => {
      while (due < received) processDue();
    },
  };
}

function profiledStepper(stepper: Stepper & Borrower, id: string, profiler: Profiler | undefined): Stepper & Borrower {
  if (!profiler) return stepper;
  return {
    next: profiler.asNode(id, (inputs: Values, position: FramePosition) => stepper.next(inputs, position)),
    tick: profiler.asNode(id, (seconds: number) => stepper.tick?.(seconds)),
    end: profiler.asNode(id, () => stepper.end?.()),
    dispose: () => stepper.dispose?.(),
    borrows: stepper.borrows,
    recycler: stepper.recycler,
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

export function createStepper(
  { id, definition }: Step,
  context: RunContext,
  outlets: readonly Outlet[],
  profiler?: Profiler,
): Stepper & Borrower {
  const send: Send = (results, index) => sendResults(outlets, results, index);
  if (definition.perFrame) {
    const { before = 0, after = 0 } = definition.neighbours?.(context) ?? {};
    return withNeighbours(profiled(definition.perFrame(context), id, profiler), send, before, after);
  }
  // The other bodies send from within their own code, so the clock changes hands there.
  if (definition.stepwise) {
    const emitters = outlets.map((outlet) => {
      const emit = (data: unknown, index?: number): void => outlet.emit(data, index);
      return [outlet.port, profiler?.asRuntime(emit) ?? emit] as const;
    });
    return profiledStepper(definition.stepwise(context, Object.fromEntries(emitters)), id, profiler);
  }
  const summary = definition.summarise?.(context);
  if (!summary) return { next: () => {} };
  return profiledStepper(summarising(summary, profiler?.asRuntime(send) ?? send, context.live), id, profiler);
}
