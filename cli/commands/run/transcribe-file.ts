// One input to its files. They are written here, wherever the work is done, so a thread or a worker leaves nothing behind.
import { AtomicFile, commitAll } from '../../atomic-file.ts';
import { STANDARD_STREAM } from '../../audio-file.ts';
import { encodeRecording, type RecordingJob, type RecordingResult } from '../../jobs/encode-recording.ts';
import type { JobHost } from '../../jobs/host.ts';
import type { Runner } from '../../jobs/job.ts';
import { type Probe, ProbeWriter } from './probes.ts';

export interface Output {
  readonly format: RecordingJob['formats'][number];
  /** A file, or `-` for the host's `print`. */
  readonly path: string;
}

export interface FileJob extends Omit<RecordingJob, 'formats'> {
  readonly outputs: readonly Output[];
}

export interface FileHost extends Pick<JobHost, 'signal' | 'onWarning' | 'onProgress'> {
  /** Takes the output whose path is `-`. The run waits for it, so a slow reader slows the run. */
  readonly print?: (piece: string | Uint8Array) => void | Promise<void>;
  /** Without one, the work is done in this thread. */
  readonly runner?: Runner;
  /** They need the run itself, so a runner must do the work in this thread, as it does for a single recording. */
  readonly probes?: readonly Probe[];
}

export function recordingJob({ outputs, ...job }: FileJob): RecordingJob & { readonly kind: 'run' } {
  return { kind: 'run', ...job, formats: outputs.map(({ format }) => format) };
}

/** Throws if the input or an output fails, and then leaves every output file as it was. */
export async function transcribeFile(
  job: FileJob,
  { print, runner, probes = [], ...rest }: FileHost = {},
): Promise<RecordingResult> {
  const files = new Map<number, AtomicFile>();
  const probing = new ProbeWriter();
  const allFiles = (): AtomicFile[] => [...files.values(), ...probing.files];
  const host: JobHost = {
    ...rest,
    onRun: (run) => probing.attach(run, probes),
    onProgress(share) {
      probing.check();
      return rest.onProgress?.(share);
    },
    onOpen() {
      for (const [at, { path }] of job.outputs.entries())
        if (path !== STANDARD_STREAM) files.set(at, new AtomicFile(path));
    },
    write: (at, piece) => (files.has(at) ? files.get(at)?.write(piece) : print?.(piece)),
  };
  try {
    const result = await (runner?.run(recordingJob(job), host) ?? encodeRecording(recordingJob(job), host));
    probing.finish();
    commitAll(allFiles());
    return result;
  } finally {
    for (const file of allFiles()) file.discard();
  }
}
