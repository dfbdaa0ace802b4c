// What the page and the worker say to each other.
import type { Format } from '../../graph-runtime/declare/port.ts';
import type { Problem } from '../../graph-runtime/errors.ts';
import type { Scores } from '../../music/measures/index.ts';
import type { Span } from '../../music/note-changes.ts';
import type { Note } from '../../music/notes.ts';

export type { Span };

export interface Job<Update> {
  readonly signal: AbortSignal;
  /** Sends an update before the final answer. */
  readonly send: (update: Update) => void;
  /** Lets other requests in, if this one has had its share of time. Await it often. */
  readonly pause: () => Promise<void> | undefined;
}

export type Pace = Pick<Job<never>, 'signal' | 'pause'>;

export type ToWorker = { id: number; method: string; input: unknown } | { id: number; cancel: true };

export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly problems?: readonly Problem[];
}

export type FromWorker = { id: number; value: unknown; done: boolean } | { id: number; failure: Failure };

export interface RecordingInfo {
  /** From the file's bytes, so it is the same under any name. It names what is stored for this recording. */
  readonly key: string;
  readonly sampleRate: number;
  readonly channels: number;
  readonly duration: number;
  readonly peak: number;
  readonly warnings: readonly string[];
}

export const VERDICT = { unjudged: 0, hit: 1, falseAlarm: 2, miss: 3 } as const;

/** The pitches of every frame, in order of time, packed so that they cross to the page at once. */
export interface PitchPoints {
  /** Seconds from one frame to the next. */
  readonly step: number;
  readonly times: Float64Array;
  readonly midi: Float32Array;
  readonly verdicts: Uint8Array;
}

export interface Result {
  /** Absent if the patch gives none. */
  readonly notes?: readonly Note[];
  readonly points?: PitchPoints;
  /** Some stream on the way is nearly empty, so the result may have been lost. */
  readonly isSuspect: boolean;
  /** Milliseconds by `costKey`, as measured when each node last ran. */
  readonly costs: ReadonlyMap<string, number>;
  /** The nodes that ran this time. The rest came from the cache. */
  readonly ran: readonly string[];
  readonly milliseconds: number;
  readonly cacheBytes: number;
}

export interface Judgement {
  readonly scores: Scores;
  readonly points: PitchPoints;
}

export type AnalysisUpdate =
  | { readonly kind: 'progress'; readonly share: number }
  /** Notes for a part of the recording, while the rest is under way. */
  | { readonly kind: 'early'; readonly span: Span; readonly notes: readonly Note[] }
  | { readonly kind: 'result'; readonly result: Result };

/** What a wire carries at one time. In a loop, `data` is wrapped in an array for each of `loopDepth`. */
export interface Reading {
  readonly format: Format;
  readonly loopDepth: number;
  /** Of the frame's centre, or of the first sample. */
  readonly time: number;
  readonly data: unknown;
}

/** Values over time, column by column, with row 0 at the bottom. Each is a level from 0 to 255. */
export interface HeatMap extends Span {
  readonly columns: number;
  readonly rows: number;
  readonly levels: Uint8Array;
  /** Labels for the vertical axis, at heights from 0 to 1. */
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
  /** What the darkest and brightest colours stand for. */
  readonly range: string;
}

export interface TruthWarning {
  readonly text: string;
  /** Those whose notes could be taken instead. */
  readonly otherAnnotators?: readonly string[];
}
