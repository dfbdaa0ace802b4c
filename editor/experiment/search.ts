// `calibrate` and `explore`, one at a time, in a worker of their own.
import { catchError, concat, EMPTY, finalize, ignoreElements, of, type Observable, type Subscription } from 'rxjs';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { findSetting } from '../../graph-runtime/plan/settings.ts';
import type { Calibration } from '../../library/experiments/calibration.ts';
import type { ExplorationOptions } from '../../library/experiments/explore/exploration.ts';
import { SCORES } from '../../library/experiments/objectives.ts';
import { DEFAULT_PRESET } from '../../library/presets.ts';
import { counted, percent } from '../../library/wording.ts';
import { attempt, tell, tellError, tellOn } from '../state/messages.ts';
import { getState, update, type Search } from '../state/store.ts';
import type { SearchNews } from '../worker/experiment-methods.ts';
import { BackgroundWorker } from './background.ts';
import { openedTrack } from './data-set.ts';
import { adoptPatch } from './kept.ts';

const worker = new BackgroundWorker();
let running: Subscription | undefined;

function note(news: SearchNews): void {
  const { search } = getState();
  if (!search) return;
  if (news.kind === 'progress') update({ search: { ...search, label: news.label, share: news.share } });
  else update({ search: { ...search, messages: [...search.messages, news.text] } });
}

function start<Found>(
  kind: Search['kind'],
  work: Observable<SearchNews | { kind: 'found'; found: Found }>,
  onFound: (found: Found, messages: readonly string[]) => void,
): void {
  const state = getState();
  if (state.search) throw new InputError(`Wait for ${state.search.kind} to finish, or stop it.`);
  const tracks = state.dataSet?.tracks ?? [openedTrack(state) ?? []].flat();
  offerCalibration('');
  update({ search: { kind, label: 'reading the recordings', share: 0, messages: [] } });
  const reading = tracks.map((track) =>
    worker.requestOnTrack('addToSearch', { track }).pipe(
      ignoreElements(),
      catchError((error: unknown) => of({ kind: 'message', text: `Left out: ${messageOf(error)}` } as const)),
    ),
  );
  running = concat(...reading, work)
    .pipe(
      catchError((error: unknown) => (tellError(error), EMPTY)),
      finalize(() => (worker.end(), update({ search: undefined }))),
    )
    .subscribe((news) => (news.kind === 'found' ? onFound(news.found, getState().search?.messages ?? []) : note(news)));
}

/** `explore` first hands over the best that it has found. */
export function stopSearch(): void {
  const { search } = getState();
  if (search?.kind !== 'explore' || search.isStopping) return running?.unsubscribe();
  update({ search: { ...search, isStopping: true } });
  worker.request('stopSearch', undefined).subscribe();
}

/** The patch may have been edited meanwhile, so only the fitted values are taken over. */
function takeOver(found: Calibration, messages: readonly string[], opening: string): void {
  const { parameters, score, before, after, recordings, withoutTruth } = found;
  const { place, origin } = getState();
  const changed = parameters.filter((each) => each.after !== each.before);
  const values = changed.map(({ name, before: old, after: value }) => `${name}: ${old} → ${value}`);
  const truth = withoutTruth.length > 0 ? `, against the notes of ${DEFAULT_PRESET} for want of a truth` : '';
  const gain = `On ${counted(recordings, 'recording')}${truth}, ${SCORES[score].label} went from ${percent(before)} to ${percent(after)}.`;
  const unchanged = parameters.length > 0 ? 'no other value scores better' : 'no parameter here depends on a scale';
  if (changed.length === 0)
    return void tell('info', [`Calibrating changed nothing: ${unchanged}.`, ...messages].join('\n'));
  try {
    if (origin.id !== opening) throw new InputError('Another patch is open now.');
    const set = (patch: Patch, { name, after: value }: (typeof changed)[number]): Patch =>
      findSetting(patch, place.nodeSet, name).set(value);
    adoptPatch(changed.reduce(set, place.patch), 'Calibrate', { overlay: getState().overlay });
    tell('result', [`Calibrated. ${gain}`, ...values, ...messages].join('\n'));
  } catch (error) {
    tell('warning', [`The calibration was not applied. ${messageOf(error)} It found:`, ...values].join('\n'));
  }
}

export function calibratePatch(): void {
  const { place, origin } = getState();
  start('calibrate', worker.request('calibrate', place.patch), (found, messages) =>
    takeOver(found, messages, origin.id),
  );
}

/** No reason only takes the last offer away. */
export function offerCalibration(reason: string): void {
  tellOn('calibration', 'result', reason, [{ label: 'Calibrate', run: () => attempt(calibratePatch) }]);
}

export function explorePatch(options: ExplorationOptions): void {
  start('explore', worker.request('explore', { patch: getState().place.patch, options }), (exploration, messages) => {
    update({ exploration: { ...exploration, messages } });
    if (getState().overlay?.kind === 'explore') return;
    tell('result', `Exploring found ${counted(exploration.hybrids.length, 'hybrid')}.`, [
      { label: 'Show them', run: () => update({ overlay: { kind: 'explore' } }) },
    ]);
  });
}
