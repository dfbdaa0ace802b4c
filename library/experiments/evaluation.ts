// Gathers the results of several patches on several recordings. `pitchpatch eval --json` prints an `Evaluation`.
import { addBreakdowns, meanScores, METHOD, type Breakdown, type Scores } from '../../music/measures/index.ts';
import type { Pair, Pairing } from './pairing.ts';
import type { PairResult } from './score-recording.ts';

/** What came of one patch on one pair. */
export type Outcome = PairResult | { readonly error: string };

export interface TrackScores extends Scores {
  readonly name: string;
  readonly set: string;
  /** Why the track has no scores. */
  readonly error?: string;
}

export interface Mean extends Scores {
  /** How many tracks were scored. */
  readonly tracks: number;
}

export interface PatchEvaluation {
  readonly name: string;
  readonly tracks: readonly TrackScores[];
  readonly sets: readonly (Mean & { readonly name: string })[];
  /** The mean of the sets' means. */
  readonly mean: Mean;
  readonly meanOverTracks: Mean;
  readonly breakdown: Breakdown;
}

export interface Evaluation extends Pairing {
  readonly method: typeof METHOD & { readonly timeGrid: string; readonly averaging: string };
  /** What `--set` changed in every patch. */
  readonly settings: readonly string[];
  readonly patches: readonly PatchEvaluation[];
}

export const TIME_GRID = `the truth's own time grid (${1000 / METHOD.framesPerSecond} ms where it has only notes)`;
export const AVERAGING = 'Each set is the mean of its tracks, and the total is the mean of the sets.';

function meanOf(tracks: readonly TrackScores[]): Mean {
  return { tracks: tracks.filter(({ error }) => error === undefined).length, ...meanScores(tracks) };
}

/** `outcomes` has one entry for each pair. */
export function evaluatePatch(name: string, pairs: readonly Pair[], outcomes: readonly Outcome[]): PatchEvaluation {
  const tracks = pairs.map(({ name, set }, index): TrackScores => {
    const outcome = outcomes[index];
    return { name, set, ...('error' in outcome ? outcome : outcome.scores) };
  });
  const sets = [...new Set(pairs.map(({ set }) => set))].map((name) => ({
    name,
    ...meanOf(tracks.filter(({ set }) => set === name)),
  }));
  const meanOverTracks = meanOf(tracks);
  const breakdown = addBreakdowns(outcomes.flatMap((outcome) => ('error' in outcome ? [] : [outcome.breakdown])));
  return {
    name,
    tracks,
    sets,
    mean: { tracks: meanOverTracks.tracks, ...meanScores(sets) },
    meanOverTracks,
    breakdown,
  };
}

export function createEvaluation(
  pairing: Pairing,
  settings: readonly string[],
  patches: readonly PatchEvaluation[],
): Evaluation {
  return { method: { ...METHOD, timeGrid: TIME_GRID, averaging: AVERAGING }, ...pairing, settings, patches };
}
