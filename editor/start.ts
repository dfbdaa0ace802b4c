// What the editor opens with.
import { fromEvent } from 'rxjs';
import { DEFAULT_PRESET } from '../library/presets.ts';
import { openTrack, startDataSet } from './experiment/data-set.ts';
import { startKeptResults } from './experiment/kept.ts';
import { startWatchingForLoss } from './experiment/loss.ts';
import { startScoring } from './experiment/scores.ts';
import { draftOfTab, listDrafts, startAutosave } from './files/autosave.ts';
import type { Draft } from './files/draft.ts';
import { patchInFragment } from './files/link.ts';
import { startNodeModules } from './files/reload-nodes.ts';
import { fetchServedAudio, loadSession, openServedPatch, type Session } from './files/session.ts';
import { getLive } from './live/live-state.ts';
import { startScreen } from './notes/screen.ts';
import { startKeepingWork } from './notes/work-file.ts';
import { startAnalysis } from './state/analysis.ts';
import { openPatch, openPreset } from './state/document.ts';
import { attempt, tell, tellError } from './state/messages.ts';
import { openAudioFile, openDemo } from './state/recording.ts';
import { getState, update } from './state/store.ts';
import { reopenRecording, startStoringRecordings } from './storage/recordings.ts';
import { forgetTab, recallTab } from './storage/tab.ts';
import { askBeforeLosing } from './storage/unstored.ts';
import { workerCrashes } from './worker/client.ts';

/** Says which command line a tab was opened for, since a later one may take the same port. */
const SESSION_KEY = 'pitchpatch.session';

/** A link that cannot be read stays in the address bar. */
function openLink(): boolean {
  try {
    const patch = patchInFragment(location.hash);
    if (!patch) return false;
    openPatch(patch, { name: 'patch.json' });
    history.replaceState(null, '', location.pathname + location.search);
    return true;
  } catch (error) {
    tellError(error);
    return false;
  }
}

function isSameSession({ preset, patch, audio, dataSet }: Session): boolean {
  try {
    const [before, now] = [
      sessionStorage.getItem(SESSION_KEY),
      JSON.stringify([preset, patch?.path, ...[audio?.name ?? dataSet?.title ?? []].flat()]),
    ];
    sessionStorage.setItem(SESSION_KEY, now);
    return before === null || before === now;
  } catch {
    return true;
  }
}

async function openFirstPatch(session: Session, draft: Draft | undefined, isReload: boolean): Promise<void> {
  if (openLink()) return;
  // A file with no unsaved changes is read again, as it may have changed on disk.
  if (draft && isReload && (draft.edited || !draft.origin.file))
    return openPatch(draft.patch, draft.origin, draft.edited);
  await openServedPatch().catch(tellError);
  if (getState().origin.id === '') openPreset(session.preset ?? DEFAULT_PRESET);
  if ((await listDrafts()).length === 0) return;
  tell('info', 'This browser holds patches with unsaved changes.', [
    { label: 'Show the drafts', run: () => update({ overlay: { kind: 'gallery' } }) },
  ]);
}

async function openFirstAudio(): Promise<void> {
  const { recording } = recallTab();
  try {
    if (recording && (await reopenRecording(recording))) return;
    if (recording && recording.home !== 'set')
      tell('warning', 'The browser no longer holds the recording that was open here.');
    await openTrack(recording?.track, recording?.channel);
    const served = getState().dataSet ? undefined : await fetchServedAudio();
    if (served) await openAudioFile(served, { home: 'server' });
  } catch (error) {
    tellError(error);
  }
  if (!getState().recording && !getState().loading) await openDemo();
}

/** Resolves when there is a patch to show. The audio follows. */
export async function start(): Promise<void> {
  workerCrashes.subscribe(() => tell('error', 'The analysis has stopped. Reload the page: your patch is autosaved.'));
  const session = await loadSession();
  const { workerReady } = await startNodeModules(session.nodes ?? []);
  const isReload = isSameSession(session);
  if (!isReload) forgetTab();
  const hasLink = location.hash !== '';
  await openFirstPatch(session, await draftOfTab(), isReload);
  await Promise.all([startKeptResults(), startDataSet()]);
  startAnalysis();
  startScoring();
  startWatchingForLoss();
  startAutosave();
  startScreen(session, hasLink);
  startKeepingWork();
  startStoringRecordings();
  askBeforeLosing(() => getLive().takeLength !== undefined);
  fromEvent(window, 'hashchange').subscribe(openLink);
  attempt(() => workerReady.then(openFirstAudio));
  // Offline use is a bonus, so a host that allows no service worker is no error.
  if (!session.served && 'serviceWorker' in navigator) navigator.serviceWorker.register('offline.js').catch(() => {});
}
