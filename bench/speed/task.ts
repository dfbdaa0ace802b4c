// What the benchmark and the process of one contestant tell each other, and how they time it.
import { readFileSync } from 'node:fs';
import type { Profile } from '../../cli/profile-report.ts';

/** A file of raw 32-bit mono samples. */
export interface Clip {
  readonly path: string;
  readonly sampleRate: number;
  readonly seconds: number;
}

export interface Task {
  readonly name: string;
  readonly clips: readonly Clip[];
  /** The recordings that the clips were decoded from. */
  readonly files: readonly string[];
  /** Transcribes the clips and times nothing, because the whole process is being timed. */
  readonly once?: boolean;
}

export interface Outcome {
  /** Seconds of audio for each second of CPU time, once warmed up. */
  readonly speed: number;
  readonly secondsTimed: number;
  readonly megabytes: number;
  /** Presets only: the first pass of a new process, with decoding. */
  readonly coldSpeed?: number;
  readonly profile?: Profile;
}

export function samplesOf({ path }: Clip): Float32Array {
  const bytes = readFileSync(path);
  return new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

export async function cpuSecondsOf(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Reads the task from the file on the command line, and answers on standard output. */
export async function serve(measure: (task: Task) => Promise<Outcome | undefined>): Promise<void> {
  const outcome = await measure(JSON.parse(readFileSync(process.argv[2], 'utf8')) as Task);
  console.log(`\n${JSON.stringify(outcome ?? null)}`);
}
