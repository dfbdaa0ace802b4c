import { fstatSync } from 'node:fs';
import { InputError } from '../../../graph-runtime/errors.ts';
import type { LiveEngine } from '../../../library/live/engine.ts';
import { startEngine, type LiveEvent } from '../../../library/live/index.ts';
import { requireResult } from '../../../library/results.ts';
import { UsageError } from '../../../library/usage-error.ts';
import { loadSetup } from '../../load-setup.ts';
import { reportError, warn } from '../../messages.ts';
import { END_SIGNALS } from '../../signals.ts';
import { StandardOutput } from '../../standard-output.ts';
import { feed } from './feed.ts';
import type { LiveFlags } from './flags.ts';
import { openOscSender, type OscSender } from './osc-sender.ts';
import { openPcmStream } from './pcm-stream.ts';

function lineOf({ type, midi, hz, velocity, time, decidedAt }: LiveEvent): string {
  const round = (value: number, digits: number): number => Number(value.toFixed(digits));
  const times = { time: round(time, 6), decidedAt: round(decidedAt, 6) };
  return `${JSON.stringify({ type, midi, hz: round(hz, 2), velocity, ...times })}\n`;
}

/** However it ends, the engine stops, which ends its notes, and the last events are written. */
async function play(engine: LiveEngine, chunks: AsyncIterable<Float32Array>, osc?: OscSender): Promise<void> {
  const output = new StandardOutput();
  const stopping = new AbortController();
  let lines = '';
  engine.events().subscribe((event) => {
    osc?.send(event);
    lines += lineOf(event);
  });
  const flush = async (): Promise<void> => {
    const text = lines;
    lines = '';
    if (text) await output.print(text);
    if (output.closed) stopping.abort();
  };
  const stop = (): void => {
    // Not left to the loop, which may be waiting for a reader that is stuck. A second signal ends the process.
    engine.stop();
    stopping.abort();
    for (const signal of END_SIGNALS) process.off(signal, stop);
  };
  const crash = (error: unknown): void => {
    reportError(error);
    stop();
  };
  for (const signal of END_SIGNALS) process.on(signal, stop);
  process.once('uncaughtException', crash);
  // A warning that nobody reads must not end the process with its notes still on.
  process.stderr.on('error', () => {});
  try {
    await feed(engine, chunks, { lossless: fstatSync(0).isFile(), signal: stopping.signal, flush });
    if (stopping.signal.aborted) return;
    engine.end();
    if (engine.time === 0) warn('Standard input held no audio.');
  } finally {
    stop();
    process.off('uncaughtException', crash);
    await flush();
  }
}

export async function runLive(flags: LiveFlags): Promise<void> {
  const { patch, nodeSet, plan } = await loadSetup(flags.patch, flags);
  requireResult(plan, 'notes');
  if (process.stdin.isTTY) {
    throw new UsageError('Pipe audio into this command. `pitchpatch live --help` shows how, from a microphone.');
  }
  if (fstatSync(0).isDirectory()) throw new InputError('Standard input is a folder, not audio.');
  const osc = flags.osc && (await openOscSender(flags.osc));
  try {
    const { sampleRate, chunks } = await openPcmStream(process.stdin, flags);
    await play(await startEngine(patch, nodeSet, sampleRate), chunks, osc);
  } finally {
    process.stdin.destroy();
    await osc?.close();
  }
}
