import type { Pair } from './pairing.ts';
import type { TrialBatch } from './trials.ts';

/** For each trial its score, or why it has none, in words that name the recording. */
export type Outcomes = readonly (number | string)[];

/** Where a search's trials run, and who hears how it goes. */
export interface TrialHost {
  /** Gives the outcomes on each pair. */
  tryAll(pairs: readonly Pair[], batch: TrialBatch, onShare: (share: number) => void): Promise<Outcomes[]>;
  progress(label: string, share: number): void;
  say(message: string): void;
  /** A recording is left out from here on. */
  fail(message: string): void;
}
