// One input to its outputs. A job is plain data, so it can be sent to a thread or to another machine.
import type { Patch } from '../../graph-runtime/document/patch.ts';
import {
  NOTE_WRITERS,
  NoteStore,
  noteTable,
  type OutputFormat,
  type OutputOptions,
  pitchLine,
} from '../../nodes/io/output/index.ts';
import { createRun, type RunOptions } from '../../nodes/run.ts';
import { AtomicFile } from '../atomic-file.ts';
import { openAudio, STANDARD_STREAM } from '../audio-file.ts';
import { loadUserNodes } from '../load-setup.ts';

export interface Output {
  readonly format: OutputFormat | 'table';
  /** A file, or `-` for the host's `print`. */
  readonly path: string;
}

export interface FileJob extends OutputOptions {
  readonly input: string;
  readonly outputs: readonly Output[];
  /** With any settings already applied. */
  readonly patch: Patch;
  /** Paths of the user's node modules. */
  readonly nodes?: readonly string[];
  readonly channel?: number;
}

export interface FileHost extends Pick<RunOptions, 'signal' | 'onProfile'> {
  readonly onWarning?: (message: string) => void;
  readonly onProgress?: (share: number | undefined) => void;
  /** Takes the output whose path is `-`. The run waits for it, so a slow reader slows the run. */
  readonly print?: (piece: string | Uint8Array) => Promise<void>;
}

export interface FileResult {
  /** Absent where no output needed the notes. */
  readonly notes?: number;
  /** The length of the audio. */
  readonly seconds: number;
}

/** Throws if the input or an output fails, and then leaves every output file as it was. */
export async function transcribeFile(job: FileJob, host: FileHost = {}): Promise<FileResult> {
  const { signal, onProfile, onWarning } = host;
  const nodes = await loadUserNodes(job.nodes);
  const audio = await openAudio(job.input, { channel: job.channel, onWarning });
  const files = new Map<Output, AtomicFile>();
  const write = (output: Output, piece: string | Uint8Array): Promise<void> | void =>
    output.path === STANDARD_STREAM ? host.print?.(piece) : files.get(output)?.write(piece);

  // Subscribers only gather, since an error thrown in one would not reach us. The writing is done between chunks.
  const frameOutputs = job.outputs.filter(({ format }) => format === 'f0');
  const frameLines: string[] = [];
  async function writeFrames(): Promise<void> {
    const text = frameLines.splice(0).join('');
    if (text !== '') for (const output of frameOutputs) await write(output, text);
  }

  let seconds = 0;
  const onProgress: RunOptions['onProgress'] = (share, secondsRead) => {
    seconds = secondsRead;
    host.onProgress?.(share);
    return writeFrames();
  };
  const run = createRun(job.patch, audio, { nodes, signal, onProfile, onProgress });
  const notes = new NoteStore({ keepContours: job.bends === true });
  const needsNotes = frameOutputs.length < job.outputs.length;
  if (needsNotes) run.notes().subscribe((note) => notes.add(note));
  if (frameOutputs.length > 0) run.frames().subscribe((frame) => frameLines.push(pitchLine(frame)));

  try {
    // Opened first, so that a place that cannot be written is known before the work, not after it.
    for (const output of job.outputs)
      if (output.path !== STANDARD_STREAM) files.set(output, new AtomicFile(output.path));
    await run.start();
    await writeFrames();
    for (const output of job.outputs) {
      if (output.format === 'f0') continue;
      const pieces = output.format === 'table' ? noteTable(notes) : NOTE_WRITERS[output.format](notes, job);
      for (const piece of pieces) await write(output, piece);
    }
    for (const file of files.values()) file.close();
    for (const file of files.values()) file.commit();
  } finally {
    for (const file of files.values()) file.discard();
  }
  return { notes: needsNotes ? notes.size : undefined, seconds };
}
