// Gathers the results of several patches on several recordings. `pitchpatch eval --json` prints an `Evaluation`.
import { addBreakdowns, meanScores, METHOD, methodWith } from '../../music/measures/index.ts';
import type { Breakdown, Scores, Tolerances } from '../../music/measures/index.ts';
import { bootstrap, type Difference } from './bootstrap.ts';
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

/** A patch less the first patch, on the tracks that both have scores for. */
export interface PatchDifference {
  readonly name: string;
  readonly frameF?: Difference;
  readonly noteF?: Difference;
}

export interface Evaluation extends Pairing {
  readonly method: ReturnType<typeof methodWith> & { readonly timeGrid: string; readonly averaging: string };
  /** What `--set` changed in every patch. */
  readonly settings: readonly string[];
  readonly patches: readonly PatchEvaluation[];
  /** One for each patch after the first. */
  readonly differences: readonly PatchDifference[];
}

export const TIME_GRID = `the truth's own time grid (${1000 / METHOD.framesPerSecond} ms where it has only notes)`;
export const AVERAGING = 'Each set is the mean of its tracks, and the total is the mean of the sets.';

export const frameF = (scores: Scores): number | undefined => scores.frames?.['F-measure'];
export const noteF = (scores: Scores): number | undefined => scores.notes?.['F-measure_no_offset'];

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

function differenceOf(first: PatchEvaluation, other: PatchEvaluation, seed?: number): PatchDifference {
  const of = (measure: typeof frameF): Difference | undefined => {
    const tracks = first.tracks.flatMap((track, at) => {
      const [before, after] = [measure(track), measure(other.tracks[at])];
      return before === undefined || after === undefined ? [] : { set: track.set, difference: after - before };
    });
    return tracks.length > 0 ? bootstrap(tracks, seed) : undefined;
  };
  return { name: other.name, frameF: of(frameF), noteF: of(noteF) };
}

export function createEvaluation(
  pairing: Pairing,
  settings: readonly string[],
  patches: readonly PatchEvaluation[],
  { tolerances, seed }: { readonly tolerances?: Partial<Tolerances>; readonly seed?: number } = {},
): Evaluation {
  const method = { ...methodWith(tolerances), timeGrid: TIME_GRID, averaging: AVERAGING };
  const differences = patches.slice(1).map((patch) => differenceOf(patches[0], patch, seed));
  return { method, ...pairing, settings, patches, differences };
}
