// One recording to the bytes of its outputs.
import {
  NOTE_WRITERS,
  NoteStore,
  noteTable,
  type OutputFormat,
  type OutputOptions,
  pitchLine,
} from '../../formats/output/index.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import type { Loss } from '../../library/diagnosis/loss.ts';
import { createRun, type RunOptions } from '../../library/run.ts';
import { openAudio } from '../audio-file.ts';
import { loadUserNodes } from '../load-setup.ts';
import type { Profile } from '../profile-report.ts';
import type { JobHost } from './host.ts';

export interface RecordingJob extends OutputOptions {
  readonly input: string;
  readonly formats: readonly (OutputFormat | 'table')[];
  /** With any settings already applied. */
  readonly patch: Patch;
  /** Paths of the user's node modules. */
  readonly nodes?: readonly string[];
  readonly channel?: number;
  readonly profile?: boolean;
}

export interface RecordingResult {
  /** Absent where no output needed the notes. */
  readonly notes?: number;
  /** The length of the audio. */
  readonly seconds: number;
  readonly profile?: Profile;
  readonly loss?: Loss;
}

export async function encodeRecording(job: RecordingJob, host: JobHost): Promise<RecordingResult> {
  if (!job.profile) return encode(job, host);
  const { profileRun } = await import('../profile-report.ts');
  return profileRun((onProfile) => encode(job, host, onProfile));
}

async function encode(job: RecordingJob, host: JobHost, onProfile?: RunOptions['onProfile']): Promise<RecordingResult> {
  const { signal, onWarning, write } = host;
  const nodes = await loadUserNodes(job.nodes);
  const audio = await openAudio(job.input, { channel: job.channel, onWarning });

  // Subscribers only gather, since an error thrown in one would not reach us. The writing is done between chunks.
  const frameOutputs = [...job.formats.keys()].filter((at) => job.formats[at] === 'f0');
  const frameLines: string[] = [];
  async function writeFrames(): Promise<void> {
    const text = frameLines.splice(0).join('');
    if (text !== '') for (const output of frameOutputs) await write?.(output, text);
  }

  let seconds = 0;
  const onProgress: RunOptions['onProgress'] = (share, secondsRead) => {
    seconds = secondsRead;
    const pause = host.onProgress?.(share);
    return frameLines.length === 0 ? pause : Promise.resolve(pause).then(writeFrames);
  };
  let loss: Loss | undefined;
  const onLoss = (found: Loss): void => void (loss = found);
  const run = createRun(job.patch, audio, { nodes, signal, onProgress, onProfile, onLoss });
  const notes = new NoteStore({ keepContours: job.bends === true });
  const needsNotes = frameOutputs.length < job.formats.length;
  if (needsNotes) run.notes().subscribe((note) => notes.add(note));
  if (frameOutputs.length > 0) run.frames().subscribe((frame) => frameLines.push(pitchLine(frame)));

  host.onOpen?.();
  host.onRun?.(run);
  await run.start();
  await writeFrames();
  for (const [output, format] of job.formats.entries()) {
    if (format === 'f0') continue;
    const pieces = format === 'table' ? noteTable(notes) : NOTE_WRITERS[format](notes, job);
    for (const piece of pieces) await write?.(output, piece);
  }
  return { notes: needsNotes ? notes.size : undefined, seconds, ...(loss && { loss }) };
}
