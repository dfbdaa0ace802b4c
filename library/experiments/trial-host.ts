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

/** The pairs on which every trial has a score, with those scores. The host hears of the others. */
export function dropFailed(
  host: Pick<TrialHost, 'fail'>,
  given: readonly Pair[],
  outcomes: readonly (readonly unknown[])[],
): { pairs: Pair[]; rows: number[][] } {
  const kept = { pairs: [] as Pair[], rows: [] as number[][] };
  for (const [at, pair] of given.entries()) {
    const fault = outcomes[at].find((outcome) => typeof outcome === 'string');
    if (fault === undefined) {
      kept.pairs.push(pair);
      kept.rows.push(outcomes[at] as number[]);
    } else {
      host.fail(fault);
    }
  }
  return kept;
}
