import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { keepBodiesWarm } from '../../graph-runtime/run/keep-warm.ts';
import { encodeRecording } from './encode-recording.ts';
import type { JobHost, Workplace } from './host.ts';
import type { Job, ResultOf } from './job.ts';

/** Runs a job in this thread. */
export async function perform(job: Job, { nodes, cacheBytes }: Workplace, host: JobHost): Promise<ResultOf<Job>> {
  keepBodiesWarm();
  switch (job.kind) {
    case 'run':
      return encodeRecording({ ...job, nodes }, host);
    case 'eval':
      return (await import('./score-pair.ts')).scorePair({ ...job, nodes }, host);
    case 'tune':
      return (await import('./try-settings.ts')).trySettings(job, { nodes, cacheBytes }, host);
    case 'trial':
      return (await import('./answer-inquiry.ts')).answerInquiry(job, { nodes, cacheBytes }, host);
  }
}

/** All that a job said, as JSON can hold it. */
export interface Transcript {
  readonly warnings: readonly string[];
  readonly pieces: readonly (readonly [output: number, encoding: 'utf8' | 'base64', text: string])[];
  readonly result?: ResultOf<Job>;
  /** The stack is there only if the fault is not the user's. */
  readonly error?: { readonly message: string; readonly stack?: string };
}

export function failureOf(error: unknown): Transcript {
  const stack = error instanceof Error && !(error instanceof InputError) ? error.stack : undefined;
  return { warnings: [], pieces: [], error: { message: messageOf(error), stack } };
}

/** Runs a job for a host that is elsewhere. */
export async function record(act: (host: JobHost) => Promise<ResultOf<Job>>): Promise<Transcript> {
  const warnings: string[] = [];
  const pieces: [output: number, encoding: 'utf8' | 'base64', text: string][] = [];
  function write(output: number, piece: string | Uint8Array): void {
    const last = pieces.at(-1);
    if (typeof piece !== 'string') pieces.push([output, 'base64', Buffer.from(piece).toString('base64')]);
    else if (last?.[0] === output && last[1] === 'utf8') last[2] += piece;
    else pieces.push([output, 'utf8', piece]);
  }
  try {
    return { warnings, pieces, result: await act({ write, onWarning: (message) => warnings.push(message) }) };
  } catch (error) {
    return { ...failureOf(error), warnings };
  }
}

/** Tells the host what a job said elsewhere, as if it had run here. */
export async function replay<Given extends Job>(transcript: Transcript, host: JobHost): Promise<ResultOf<Given>> {
  const { warnings, pieces, result, error } = transcript;
  for (const warning of warnings) host.onWarning?.(warning);
  if (error) throw error.stack ? Object.assign(new Error(), error) : new InputError(error.message);
  host.onOpen?.();
  for (const [output, encoding, text] of pieces)
    await host.write?.(output, encoding === 'utf8' ? text : Buffer.from(text, encoding));
  return result as ResultOf<Given>;
}
