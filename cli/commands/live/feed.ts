import { EventEmitter, once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { LiveEngine } from '../../../library/live/engine.ts';
import { Backlog } from './backlog.ts';
import { Notices } from './notices.ts';

/** Work stops this often, for input, output and signals. */
const SLICE_MILLISECONDS = 4;
const SAMPLES_AT_ONCE = 256;

export interface FeedOptions {
  /** The input is known to be a file, so nothing is dropped. */
  readonly lossless: boolean;
  readonly signal: AbortSignal;
  /** Called after each slice of work. Processing waits for it, and reading goes on. */
  readonly flush: () => Promise<void>;
}

/** Reads the input as fast as it comes and processes it as fast as possible, until it ends or the signal fires. */
export async function feed(
  engine: LiveEngine,
  chunks: AsyncIterable<Float32Array>,
  { lossless, signal, flush }: FeedOptions,
): Promise<void> {
  const backlog = new Backlog(engine.sampleRate);
  const notices = new Notices();
  const news = new EventEmitter();
  const reading: { done: boolean; failure?: Error } = { done: false };
  const read = async (): Promise<void> => {
    for await (const samples of chunks) {
      backlog.add(samples, lossless ? 0 : performance.now() / 1000);
      news.emit('input');
      while (backlog.isFull) await once(news, 'room');
    }
  };
  void read()
    .catch((error: unknown) => (reading.failure = error as Error))
    .then(() => {
      reading.done = true;
      news.emit('input');
    });
  signal.addEventListener('abort', () => news.emit('input'));

  const work = (): void => {
    const until = performance.now() + SLICE_MILLISECONDS;
    do {
      const { dropped, samples } = backlog.take(SAMPLES_AT_ONCE);
      engine.skip(dropped);
      if (dropped > 0) notices.dropped(dropped / engine.sampleRate, engine.time);
      engine.push(samples);
    } while (!backlog.isEmpty && performance.now() < until);
    if (engine.invalidSamples > 0) notices.invalidSamples();
  };
  while (!signal.aborted && !(reading.done && backlog.isEmpty)) {
    if (backlog.isEmpty) {
      await once(news, 'input');
      continue;
    }
    work();
    news.emit('room');
    await flush();
    await setImmediate();
  }
  notices.finish(engine.time);
  if (reading.failure && !signal.aborted) throw reading.failure;
}
