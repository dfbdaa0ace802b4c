import { Subject, type Observable } from 'rxjs';
import type { FileBytes } from '../formats/audio/index.ts';
import type { AnyNode } from '../graph-runtime/declare/node-set.ts';
import { timeOf, type Format } from '../graph-runtime/declare/port.ts';
import type { Patch } from '../graph-runtime/document/patch.ts';
import { InputError } from '../graph-runtime/errors.ts';
import type { Plan, Tap } from '../graph-runtime/plan/plan.ts';
import { planPatch } from '../graph-runtime/plan/plan-patch.ts';
import { execute, type PassProgress, type Watcher } from '../graph-runtime/run/execute.ts';
import { Profiler } from '../graph-runtime/run/profiler.ts';
import {
  type AudioSource,
  type Note,
  type NoteEvent,
  type Pitch,
  type PitchFrame,
  type Transcription,
  byOnset,
  endedNote,
} from '../music/notes.ts';
import { decodedIfBytes, toAudioSource, type AudioInput } from './audio-input.ts';
import { findLoss } from './diagnosis/find-loss.ts';
import { type Loss, watchForLoss } from './diagnosis/loss.ts';
import { nodeSetWith } from './node-set.ts';
import { assertRunnable, requireResult, requireTap, resultTap } from './results.ts';

/** An earlier pass mostly only reads the input, so it counts for less of the progress than the last. */
const EARLIER_PASS_SHARE = 0.15;

export interface RunOptions {
  /** Your own node types, made with `defineNode`. */
  readonly nodes?: readonly AnyNode[];
  /** Further inputs for source nodes to read, such as `truth`. */
  readonly bindings?: Readonly<Record<string, unknown>>;
  /**
   * Called after each chunk of input, with the share that is done (`undefined` if the length is unknown) and the
   * seconds read in this pass. The run waits for a returned promise, so a slow output can slow the source.
   */
  readonly onProgress?: (share: number | undefined, seconds: number) => void | Promise<void>;
  readonly signal?: AbortSignal;
  /** Called before the end if a node dropped nearly all that it got, although the audio has notes. */
  readonly onLoss?: (loss: Loss) => void;
  /** Called at the end, with the milliseconds that each node took, and those that the runtime took between them. */
  readonly onProfile?: (milliseconds: ReadonlyMap<string, number>, overhead: number) => void;
}

export interface PortItem<Data = unknown> {
  readonly index: number;
  /** Seconds, at a frame's centre or at a chunk's first sample. It is 0 for events and whole-recording values. */
  readonly time: number;
  readonly data: Data;
}

/** A checked patch, bound to its audio. Subscribe to what you want, then start it: only the nodes needed are run. */
export interface Run {
  /** What an output sends. The address is `node.port`, or `outer/inner.port` inside a subpatch or loop. */
  port<Data = unknown>(address: string): Observable<PortItem<Data>>;
  format(address: string): Format;
  /** Each note as it ends, which is not the order of onsets. */
  notes(): Observable<Note>;
  frames(): Observable<PitchFrame>;
  start(): Promise<void>;
}

function shareDone({ pass, passes, seconds }: PassProgress, audio: AudioSource | undefined): number | undefined {
  if (!audio?.length) return undefined;
  const within = Math.min(1, (seconds * audio.sampleRate) / audio.length);
  const done = pass * EARLIER_PASS_SHARE + within * (pass < passes - 1 ? EARLIER_PASS_SHARE : 1);
  return done / ((passes - 1) * EARLIER_PASS_SHARE + 1);
}

function planFor(patch: Patch, audio: AudioSource | undefined, options: RunOptions): Plan {
  const plan = planPatch(patch, nodeSetWith(options.nodes), { bindings: { ...options.bindings, audio } });
  assertRunnable(plan);
  if (!audio && plan.steps.some(({ definition }) => definition.type === 'audio-in')) {
    throw new InputError('The patch has an audio-in node, but was given no audio.');
  }
  return plan;
}

function runOf(patch: Patch, plan: Plan, options: RunOptions): Run {
  const outlets: { subject: Pick<Subject<unknown>, 'complete'>; watcher: Watcher }[] = [];
  let started = false;
  const watch = <Item>(tap: Tap, convert: (item: PortItem) => Item | undefined): Observable<Item> => {
    if (started) throw new Error('Ask for a run’s streams before you start it');
    const subject = new Subject<Item>();
    const clocked = tap.format.timing === 'frames' || tap.format.timing === 'samples';
    const next: Watcher['next'] = ({ index, data }) => {
      const item = convert({ index, time: clocked ? timeOf(index, tap.format) : 0, data });
      if (item !== undefined) subject.next(item);
    };
    outlets.push({ subject, watcher: { tap, next } });
    return subject.asObservable();
  };
  return {
    port: <Data>(address: string) => watch(requireTap(plan, address), (item) => item as PortItem<Data>),
    format: (address) => requireTap(plan, address).format,
    notes: () => watch(requireResult(plan, 'notes'), ({ data }) => endedNote(data as NoteEvent)),
    frames: () => watch(requireResult(plan, 'pitches'), ({ time, data }) => ({ time, pitches: data as Pitch[] })),
    async start() {
      if (started) throw new Error('A run starts only once');
      started = true;
      const { signal, onProgress, onProfile, onLoss } = options;
      const wanted = outlets.map(({ watcher }) => watcher.tap);
      const lookout = onLoss && watchForLoss(plan, wanted);
      const profiler = onProfile && new Profiler();
      const audio = plan.bindings.audio as AudioSource | undefined;
      try {
        await execute(plan, {
          watchers: [...outlets.map(({ watcher }) => watcher), ...(lookout?.watchers ?? [])],
          onProgress: onProgress && ((progress) => onProgress(shareDone(progress, audio), progress.seconds)),
          signal,
          profiler,
        });
      } finally {
        // A failure is reported once, by this promise, so that subscribers need no error handler of their own.
        for (const { subject } of outlets) subject.complete();
      }
      if (profiler) onProfile(profiler.ownTimes, profiler.overhead);
      const loss = lookout?.isSuspect() && (await findLoss(patch, nodeSetWith(options.nodes), plan.bindings, signal));
      if (loss) onLoss?.(loss);
    },
  };
}

/** Checks a patch against its audio, and throws a `PatchError` if it cannot run. A patch with its own source needs no audio. */
export function createRun(patch: Patch, audio?: AudioInput, options: RunOptions = {}): Run {
  return runOf(patch, planFor(patch, audio && toAudioSource(audio), options), options);
}

/** Runs a patch and gathers its notes and frames. For a long recording in bounded memory, subscribe to a `createRun`. */
export async function transcribe(
  patch: Patch,
  audio?: AudioInput | FileBytes,
  options: RunOptions = {},
): Promise<Transcription> {
  const plan = planFor(patch, audio && (await decodedIfBytes(audio)), options);
  const run = runOf(patch, plan, options);
  const [notes, frames]: [Note[], PitchFrame[]] = [[], []];
  if (resultTap(plan, 'pitches')) run.frames().subscribe((frame) => frames.push(frame));
  if (resultTap(plan, 'notes') || !resultTap(plan, 'pitches')) run.notes().subscribe((note) => notes.push(note));
  await run.start();
  return { notes: notes.sort(byOnset), frames };
}
