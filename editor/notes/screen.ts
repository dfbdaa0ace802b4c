// The choice between the patch and the notes view, and the choice of music within that view.
import { catchError, EMPTY, skip, switchMap, timer } from 'rxjs';
import type { ParamValue } from '../../graph-runtime/declare/param.ts';
import { editPatch, edits } from '../../graph-runtime/document/edits.ts';
import { own, type Patch, splitAddress } from '../../graph-runtime/document/patch.ts';
import { stringifyPatch } from '../../graph-runtime/document/save.ts';
import { controlSpec } from '../../graph-runtime/plan/describe-node.ts';
import { DEFAULT_PRESET, preset } from '../../library/presets.ts';
import { setParameters } from '../edits/parameters.ts';
import { chooseFiles } from '../files/open-files.ts';
import type { Session } from '../files/session.ts';
import { applyEdit, goTo, openPatch } from '../state/document.ts';
import { getState, update, watch } from '../state/store.ts';
import { setView } from '../state/view.ts';
import { recallTab, rememberInTab } from '../storage/tab.ts';
import { request } from '../worker/client.ts';
import type { Screen } from './notes-state.ts';
import { isNotesView } from './shown.ts';

const KEY = 'pitchpatch.screen';
/** Pixels of width below which there is no room to patch. notes.css has the same figure. */
const PHONE = 700;
/** Pixels that a second needs, for a finger to tell notes apart. */
const SECOND_ON_PHONE = 60;
/** Milliseconds for which the result must have stood still before near misses are sought. */
const SETTLED = 250;

export const MUSIC_PRESETS = { [DEFAULT_PRESET]: 'Any music', melody: 'A single melody' };

function lastChoice(): Screen | undefined {
  try {
    return (['patch', 'notes'] as const).find((screen) => screen === localStorage.getItem(KEY));
  } catch {
    return undefined;
  }
}

function show(screen: Screen): void {
  rememberInTab({ screen });
  if (screen === 'notes') goTo([]);
  update({ screen, rollHasFocus: false, ...(screen === 'notes' && { layer: 'notes', heat: undefined }) });
}

export function chooseScreen(screen: Screen): void {
  show(screen);
  try {
    localStorage.setItem(KEY, screen);
  } catch {
    // The choice then lasts as long as the tab.
  }
}

/** Someone who starts with their own audio, and has not touched the patch, has come for the notes. */
export function openOwnAudio(): void {
  const { origin, edited } = getState();
  if (!lastChoice() && origin.preset === DEFAULT_PRESET && !edited) show('notes');
  chooseFiles('audio');
}

/** `hasLink` says that the address carried a patch. */
export function startScreen(session: Session, hasLink: boolean): void {
  const named =
    hasLink || (session.preset ?? session.patch ?? session.dataSet) ? 'patch' : session.audio ? 'notes' : undefined;
  show((hasLink ? undefined : recallTab().screen) ?? named ?? lastChoice() ?? (innerWidth < PHONE ? 'notes' : 'patch'));

  // Only the patch view lists a data set.
  watch(({ dataSet }) => ({ title: dataSet?.title }))
    .pipe(skip(1))
    .subscribe(({ title }) => title !== undefined && show('patch'));

  watch((state) => ({
    wanted: isNotesView(state) && state.showsNearMisses && !state.running,
    result: state.current.result,
  }))
    .pipe(
      switchMap(({ wanted, result }) => {
        if (getState().eagerNotes) update({ eagerNotes: undefined });
        // Near misses are an extra. If they fail, so has the result, and that is reported.
        const sought = timer(SETTLED).pipe(
          switchMap(() => request('eagerNotes', undefined)),
          catchError(() => EMPTY),
        );
        return wanted && result?.notes ? sought : EMPTY;
      }),
    )
    .subscribe((eagerNotes) => update({ eagerNotes }));

  watch(({ recording, current }) => ({ key: recording?.key, hasResult: current.result !== undefined })).subscribe(
    () => {
      const { view, screen } = getState();
      if (screen === 'notes' && innerWidth < PHONE)
        setView(view.from, Math.min(view.to - view.from, innerWidth / SECOND_ON_PHONE));
    },
  );
}

function controlsOf(patch: Patch): Record<string, ParamValue> {
  const entries = Object.keys(patch.controls ?? {}).map((name) => [
    name,
    controlSpec(patch, name, patch, getState().place.nodeSet)?.default,
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Record<string, ParamValue>;
}

function withoutSettings(patch: Patch): string {
  const targets = Object.values(patch.controls ?? {}).flatMap((addresses) => addresses.map(splitAddress));
  const resets = targets
    .filter(([id]) => own(patch.nodes, id))
    .map(([id, param]) => edits.setParam(id, param, undefined));
  return stringifyPatch({ ...editPatch(patch, ...resets), layout: undefined });
}

/** The controls that differ from those of a preset, if nothing else does. */
function settingsOver(name: string): Record<string, ParamValue> | undefined {
  const [{ patch }, base] = [getState().place, preset(name)];
  const [now, usual] = [controlsOf(patch), controlsOf(base)];
  if (Object.keys(now).join() !== Object.keys(usual).join()) return undefined;
  if (withoutSettings(patch) !== withoutSettings(base)) return undefined;
  return Object.fromEntries(Object.entries(now).filter(([control, value]) => value !== usual[control]));
}

/** Which of the two presets is open, perhaps with other settings of its controls. */
export const musicOfPatch = (): string | undefined => Object.keys(MUSIC_PRESETS).find((name) => settingsOver(name));

/** Opens the other preset with the same settings. Any other patch that was edited stays among the drafts. */
export function chooseMusic(name: string): void {
  const [before, { origin }, patch] = [musicOfPatch(), getState(), preset(name)];
  if (before === name) return;
  const settings = Object.entries((before && settingsOver(before)) ?? {});
  openPatch(patch, { name: `${name}.json`, preset: name, id: before && origin.preset ? origin.id : undefined });
  const steps = settings.map(([control, value]) =>
    setParameters(getState().place, patch.controls?.[control] ?? [], value),
  );
  if (steps.length > 0) applyEdit(edits.together('Keep the settings', steps));
}
