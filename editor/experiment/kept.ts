// Named results. Each is a patch and not only its notes, so a comparison carries over to other recordings.
import { castDraft } from 'immer';
import { filter } from 'rxjs';
import * as z from 'zod/mini';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { stringifyPatch } from '../../graph-runtime/document/save.ts';
import type { Scores } from '../../music/measures/index.ts';
import { applyEdit, newId } from '../state/document.ts';
import { tell, tellError } from '../state/messages.ts';
import { getState, update, watch, type KeptResult, type State } from '../state/store.ts';
import { Shelf } from '../storage/shelf.ts';
import { recallTab, rememberInTab } from '../storage/tab.ts';
import { tracksInUse } from './data-set.ts';
import { newOutcomes, scoredOf } from './scores.ts';

const figures = z.optional(z.record(z.string(), z.union([z.number(), z.nan()])));
const shelf = new Shelf({
  kind: 'result',
  version: 1,
  schema: z.object({
    id: z.string(),
    name: z.string(),
    /** ISO 8601. */
    time: z.string(),
    /** The patch file's text. */
    text: z.string(),
    /** By the ids of tracks. */
    scores: z.record(z.string(), z.object({ frames: figures, notes: figures })),
  }),
});

function store({ id, name, time, patch, outcomes }: KeptResult): void {
  const scores = Object.fromEntries([...outcomes].flatMap(([track, { scores }]) => (scores ? [[track, scores]] : [])));
  void shelf.write(id, name, { id, name, time, text: stringifyPatch(patch), scores });
}

/** A, B, … Z, and then A2. */
function freeName(results: readonly KeptResult[]): string {
  for (let at = 0; ; at++) {
    const name = String.fromCharCode(65 + (at % 26)) + (at < 26 ? '' : Math.floor(at / 26) + 1);
    if (!results.some((result) => result.name === name)) return name;
  }
}

/** With no baseline yet, it becomes that. */
export function keepResult(): KeptResult {
  const { place, results, kept } = getState();
  const { patch } = place;
  const outcomes = new Map(scoredOf(patch).outcomes);
  const result = { id: newId(), name: freeName(results), time: new Date().toISOString(), patch, outcomes };
  update({ results: [...results, result], kept: kept ?? result });
  store(result);
  return result;
}

export function keepAndTell(): void {
  const result = keepResult();
  const role = getState().kept === result ? ', the baseline that scores are now compared with' : '';
  tell('info', `Kept as ${result.name}${role}.`, [
    { label: 'Name it', run: () => update({ overlay: { kind: 'results' } }) },
  ]);
}

export function chooseBaseline(kept: KeptResult | undefined): void {
  const { listen, layer } = getState();
  update({
    kept,
    rival: undefined,
    ...(!kept && listen === 'kept' && { listen: 'result' }),
    ...(!kept && layer === 'differences' && { layer: 'notes' }),
  });
}

/** Shows on the roll how a result, or else the open patch, differs from the baseline. */
export function compareWithBaseline(rival: KeptResult | undefined): void {
  update({ rival, layer: 'differences', overlay: undefined });
}

export function renameResult(result: KeptResult, name: string): void {
  if (name === '') return;
  const renamed = { ...result, name };
  const swap = <Other extends KeptResult | undefined>(other: Other): Other | KeptResult =>
    other?.id === result.id ? renamed : other;
  const { results, kept, rival } = getState();
  update({ results: results.map(swap), kept: swap(kept), rival: swap(rival) });
  store(renamed);
}

export function forgetResult(id: string): Promise<void> {
  const { results, kept, rival } = getState();
  if (kept?.id === id) chooseBaseline(undefined);
  update({ results: results.filter((result) => result.id !== id), ...(rival?.id === id && { rival: undefined }) });
  return shelf.remove(id);
}

/** Puts another patch in the place of the open one, as an edit that can be undone. */
export function adoptPatch(patch: Patch, label: string, then: Partial<State> = {}): void {
  applyEdit(
    {
      label,
      apply(_, draft) {
        for (const field of Object.keys(draft)) delete draft[field as keyof Patch];
        Object.assign(draft, castDraft(structuredClone(patch)));
      },
    },
    { then: { overlay: undefined, rival: undefined, ...then }, atTop: true },
  );
}

export async function startKeptResults(): Promise<void> {
  const results = (await shelf.readAll()).flatMap(({ id, name, time, text, scores }): KeptResult[] => {
    const outcomes = Object.entries(scores).map(
      ([track, each]) => [track, { scores: each as Scores, warnings: [] }] as const,
    );
    try {
      return [{ id, name, time, patch: parsePatch(text), outcomes: new Map(outcomes) }];
    } catch (error) {
      tellError(error);
      return [];
    }
  });
  const { baseline } = recallTab();
  update({
    results: results.sort((a, b) => a.time.localeCompare(b.time)),
    kept: results.find(({ id }) => id === baseline),
  });
  watch(({ kept }) => ({ baseline: kept?.id })).subscribe(rememberInTab);
  newOutcomes
    .pipe(filter(({ outcomes }) => tracksInUse(getState()).every(({ id }) => outcomes.has(id))))
    .subscribe(({ id }) =>
      getState()
        .results.filter((result) => result.id === id)
        .forEach(store),
    );
}
