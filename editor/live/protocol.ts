// What the page, the capture worklet and the live worker say to each other.
import type { Patch } from '../../graph-runtime/document/patch.ts';
import type { Problem } from '../../graph-runtime/errors.ts';
import type { LiveEvent } from '../../library/live/index.ts';
import type { NodeModule } from '../files/node-modules.ts';
import type { Reading, Span } from '../worker/protocol.ts';

export const CAPTURE_PROCESSOR = 'pitchpatch-capture';

/** From the worklet straight to the worker, so that a busy page delays no sound. */
export interface Captured {
  readonly samples: Float32Array;
  /** By `Date.now`, the one clock that a worklet and a worker share. */
  readonly sentAt: number;
}

export type ToLiveWorker =
  | {
      readonly kind: 'start';
      readonly sampleRate: number;
      readonly modules: readonly NodeModule[];
      readonly sound: MessagePort;
    }
  | { readonly kind: 'patch'; readonly patch: Patch }
  | { readonly kind: 'probe'; readonly id: number; readonly addresses: readonly string[] }
  | { readonly kind: 'unprobe'; readonly id: number };

export type FromLiveWorker =
  | { readonly kind: 'event'; readonly event: LiveEvent }
  /** The input since the last such message, dropped samples too, up to `time`. */
  | { readonly kind: 'input'; readonly time: number; readonly samples: Float32Array }
  | { readonly kind: 'dropped'; readonly span: Span }
  | { readonly kind: 'warning'; readonly text: string }
  /** The answer to a patch, or a node's failure later on. */
  | { readonly kind: 'problems'; readonly problems: readonly Problem[] }
  | { readonly kind: 'readings'; readonly id: number; readonly readings: readonly Reading[] | string };
