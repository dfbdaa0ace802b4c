// Scores as components show them.
import { useLayoutEffect, useMemo, useReducer } from 'preact/hooks';
import { auditTime, filter } from 'rxjs';
import { createEvaluation, evaluatePatch, frameF, noteF } from '../../library/experiments/evaluation.ts';
import type { Evaluation, PatchEvaluation } from '../../library/experiments/evaluation.ts';
import { addBreakdowns } from '../../music/measures/index.ts';
import { useStore } from '../state/store.ts';
import { tracksInUse } from './data-set.ts';
import { demandScores, newOutcomes, scoredOf, type Scored } from './scores.ts';
import type { Track } from './track.ts';

/** A long list takes longer to draw, and is drawn less often. */
const REDRAW_MILLISECONDS = 60;

/** In the order in which tables show them. */
export const MEASURES = [
  { key: 'noteF', label: 'Note F', of: noteF },
  { key: 'frameF', label: 'Frame F', of: frameF },
] as const;

export interface Standing extends PatchEvaluation {
  /** How many tracks are still to come. Until there are none, the means say little. */
  readonly pending: number;
}

const pairsOf = (tracks: readonly Track[]): Evaluation['pairs'] =>
  tracks.map(({ name, set }) => ({ name, set, audio: name, truth: [] }));

export function standingOf(name: string, { outcomes }: Scored, tracks: readonly Track[]): Standing {
  const breakdown = addBreakdowns([]);
  const results = tracks.map(({ id }) => {
    const { scores, error = '' } = outcomes.get(id) ?? {};
    return scores ? { scores, breakdown, warnings: [] } : { error };
  });
  const pending = tracks.filter(({ id }) => !outcomes.has(id)).length;
  return { ...evaluatePatch(name, pairsOf(tracks), results), pending };
}

/** As `eval` would report these patches. The first is the baseline. */
export function evaluationOf(standings: readonly Standing[], tracks: readonly Track[]): Evaluation {
  return createEvaluation({ pairs: pairsOf(tracks), leftOut: [] }, [], standings);
}

export function useTracks(): readonly Track[] {
  const opened = useStore(({ dataSet, recording, truth }) => ({ dataSet, recording, truth }));
  return useMemo(() => tracksInUse(opened), opened.dataSet ? [opened.dataSet, 0, 0] : Object.values(opened));
}

export function useCurrent(): Scored {
  const { patch } = useStore(({ place }) => ({ patch: place.patch, nodeSet: place.nodeSet }));
  return useMemo(() => scoredOf(patch), [patch]);
}

/** Has these scored while the component is shown, and draws it again as the scores come. */
export function useStandings(wanted: readonly (Scored & { readonly name?: string })[]): Standing[] {
  const [revision, redraw] = useReducer((count: number) => count + 1, 0);
  const tracks = useTracks();
  const { nodeSet } = useStore(({ place }) => ({ nodeSet: place.nodeSet }));
  const names = wanted.map(({ id, name }) => `${id} ${name}`).join();
  useLayoutEffect(() => {
    const isWanted = ({ id }: Scored): boolean => wanted.some((other) => other.id === id);
    const news = newOutcomes
      .pipe(filter(isWanted), auditTime(Math.max(REDRAW_MILLISECONDS, tracks.length)))
      .subscribe(() => redraw(undefined));
    news.add(demandScores(wanted));
    return () => news.unsubscribe();
  }, [names, tracks.length]);
  return useMemo(
    () => wanted.map((scored) => standingOf(scored.name ?? '', scored, tracks)),
    [names, tracks, revision, nodeSet],
  );
}
