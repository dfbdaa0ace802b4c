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
import {
  audioAround,
  type BeatOptions,
  frameInPart,
  needsBeat,
  noteInPart,
  onTheBeat,
  type Part,
} from '../../library/finish.ts';
import { createRun, type RunOptions } from '../../library/run.ts';
import type { Beat } from '../../music/beat.ts';
import { delayed } from '../../music/note-changes.ts';
import type { Note } from '../../music/notes.ts';
import { openAudio } from '../audio-file.ts';
import { loadUserNodes } from '../load-setup.ts';
import type { Profile } from '../profile-report.ts';
import type { JobHost } from './host.ts';

export interface RecordingJob extends BeatOptions, Pick<OutputOptions, 'bends'> {
  readonly input: string;
  readonly formats: readonly (OutputFormat | 'table')[];
  /** With any settings already applied. */
  readonly patch: Patch;
  /** Paths of the user's node modules. */
  readonly nodes?: readonly string[];
  readonly channel?: number;
  /** Without `to`, it runs to the end. */
  readonly part?: Omit<Part, 'to'> & { readonly to?: number };
  readonly profile?: boolean;
}

export interface RecordingResult {
  /** Absent where no output needed the notes. */
  readonly notes?: number;
  /** The length of the audio. */
  readonly seconds: number;
  /** The beat that the notes were put on, in the recording's time. */
  readonly beat?: Beat;
  readonly profile?: Profile;
  readonly loss?: Loss;
}

export async function encodeRecording(job: RecordingJob, host: JobHost): Promise<RecordingResult> {
  if (!job.profile) return encode(job, host);
  const { profileRun } = await import('../profile-report.ts');
  return profileRun((onProfile) => encode(job, host, onProfile));
}

/** The notes to write. They leave their store, in which they take little memory, only if the beat needs them all. */
function finished(
  store: NoteStore,
  job: RecordingJob,
  part: Part | undefined,
): { notes: Iterable<Note>; count: number; timing: OutputOptions; beat?: Beat } {
  if (!needsBeat(job)) return { notes: store, count: store.size, timing: { tempo: job.tempo as number | undefined } };
  const result = onTheBeat([...store], job, part);
  return { ...result, count: result.notes.length };
}

async function encode(job: RecordingJob, host: JobHost, onProfile?: RunOptions['onProfile']): Promise<RecordingResult> {
  const { signal, onWarning, write } = host;
  const nodes = await loadUserNodes(job.nodes);
  const whole = await openAudio(job.input, { channel: job.channel, onWarning });
  const part = job.part && { ...job.part, to: job.part.to ?? Infinity };
  const { audio, start } = part ? audioAround(whole, part) : { audio: whole, start: 0 };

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
  const store = new NoteStore({ keepContours: job.bends === true });
  const needsNotes = frameOutputs.length < job.formats.length;
  if (needsNotes) {
    run.notes().subscribe((note) => {
      const kept = part ? noteInPart(delayed(note, start), part) : note;
      if (kept) store.add(kept);
    });
  }
  if (frameOutputs.length > 0) {
    run.frames().subscribe((frame) => {
      const kept = part ? frameInPart({ ...frame, time: frame.time + start }, part) : frame;
      if (kept) frameLines.push(pitchLine(kept));
    });
  }

  host.onOpen?.();
  host.onRun?.(run);
  await run.start();
  await writeFrames();
  const { notes, count, timing, beat } = finished(store, job, part);
  for (const [output, format] of job.formats.entries()) {
    if (format === 'f0') continue;
    const pieces = format === 'table' ? noteTable(notes) : NOTE_WRITERS[format](notes, { ...timing, bends: job.bends });
    for (const piece of pieces) await write?.(output, piece);
  }
  return { notes: needsNotes ? count : undefined, seconds, ...(needsNotes && beat && { beat }), ...(loss && { loss }) };
}
