// Each tab keeps its patch in sessionStorage, which survives a reload. Patches with unsaved changes also go to
// IndexedDB, each under its own key, and stay there until they are saved or the user deletes them.
import { createStore, del, entries, set, type UseStore } from 'idb-keyval';
import { messageOf } from '../../graph-runtime/errors.ts';
import { newId, patchText } from '../state/document.ts';
import { tell } from '../state/messages.ts';
import { watch } from '../state/store.ts';
import { forgetUnstored, noteUnstored } from '../storage/unstored.ts';
import { readDraft, writeDraft, type Draft } from './draft.ts';

const TAB_KEY = 'pitchpatch.draft';

export interface StoredDraft {
  readonly key: string;
  readonly stored: string;
  /** Absent if it cannot be read. `fault` then says why. */
  readonly draft?: Draft;
  readonly fault?: string;
}

let store: UseStore | undefined;
const drafts = (): UseStore => (store ??= createStore('pitchpatch', 'drafts'));

function examine(key: string, value: unknown): StoredDraft {
  const stored = typeof value === 'string' ? value : JSON.stringify(value);
  try {
    return { key, stored, draft: readDraft(stored) };
  } catch (error) {
    return { key, stored, fault: messageOf(error) };
  }
}

/** The newest first. There are none where the browser forbids storage. */
export async function listDrafts(): Promise<StoredDraft[]> {
  try {
    const all = (await entries<string, unknown>(drafts())).map(([key, value]) => examine(key, value));
    return all.sort((a, b) => (b.draft?.time ?? '').localeCompare(a.draft?.time ?? ''));
  } catch {
    return [];
  }
}

export function deleteDraft(key: string): Promise<void> {
  return del(key, drafts());
}

/** What this tab held before it was reloaded. If that cannot be read, it moves to the drafts, to be downloaded. */
export async function draftOfTab(): Promise<Draft | undefined> {
  let stored: string | null;
  try {
    stored = sessionStorage.getItem(TAB_KEY);
  } catch {
    return undefined;
  }
  if (stored === null) return undefined;
  const { draft, fault } = examine(TAB_KEY, stored);
  if (draft) return draft;
  await set(newId(), stored, drafts()).catch(() => sessionStorage.setItem(`${TAB_KEY}.${newId()}`, stored));
  tell('warning', `The autosave cannot be opened. ${fault} It is kept among the drafts in the gallery.`);
  return undefined;
}

export function startAutosave(): void {
  const save = async (key: string, edited: boolean, stored: string): Promise<void> => {
    const lasting = edited ? set(key, stored, drafts()) : deleteDraft(key);
    sessionStorage.setItem(TAB_KEY, stored);
    await lasting;
  };
  watch(({ place, origin, edited }) => ({ patch: place.patch, origin, edited })).subscribe(({ origin, edited }) => {
    save(origin.id, edited, writeDraft({ edited, origin, text: patchText() })).then(
      () => forgetUnstored(TAB_KEY),
      (error: unknown) => (edited ? noteUnstored(TAB_KEY, 'The unsaved patch', error) : forgetUnstored(TAB_KEY)),
    );
  });
}
