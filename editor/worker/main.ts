// The worker. Jobs take turns, so that a probe or playback is served in the middle of a long analysis.
import { messageOf } from '../../graph-runtime/errors.ts';
import { problemsIn } from '../files/node-modules.ts';
import { loadedNodes } from './loaded-nodes.ts';
import { methods } from './methods.ts';
import type { FromWorker, Job, ToWorker } from './protocol.ts';

const TURN_MILLISECONDS = 10;

const running = new Map<number, AbortController>();
const post = (message: FromWorker): void => self.postMessage(message);

// A timer would wait 4 ms or more, and far longer in a hidden tab.
const waiting: (() => void)[] = [];
const { port1, port2 } = new MessageChannel();
port1.onmessage = () => waiting.shift()?.();

function createPause(signal: AbortSignal): Job<unknown>['pause'] {
  let since = performance.now();
  return () => {
    if (performance.now() - since < TURN_MILLISECONDS) return undefined;
    port2.postMessage(null);
    return new Promise<void>((resolve) => waiting.push(resolve)).then(() => {
      since = performance.now();
      signal.throwIfAborted();
    });
  };
}

async function serve(id: number, method: string, input: unknown): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  running.set(id, controller);
  const job: Job<unknown> = { signal, pause: createPause(signal), send: (value) => post({ id, value, done: false }) };
  try {
    const run = (methods as unknown as Record<string, (input: unknown, job: Job<unknown>) => unknown>)[method];
    post({ id, value: await run(input, job), done: true });
  } catch (error) {
    const name = error instanceof Error ? error.name : 'Error';
    const problems = problemsIn(error, loadedNodes().modules);
    if (!signal.aborted)
      post({
        id,
        failure: { name, message: problems.length === 1 ? problems[0].message : messageOf(error), problems },
      });
  } finally {
    running.delete(id);
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ('cancel' in data) running.get(data.id)?.abort();
  else void serve(data.id, data.method, data.input);
};
