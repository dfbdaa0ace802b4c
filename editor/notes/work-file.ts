// Corrections in the browser's storage and in a file, and as the truth.
import { EMPTY, from, switchMap, tap } from 'rxjs';
import * as z from 'zod/mini';
import {
  CORRECTIONS_ENDING,
  type CorrectionsFile,
  parseCorrections,
  stringifyCorrections,
} from '../../formats/corrections.ts';
import { encodeOutput } from '../../formats/output/index.ts';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { NO_CORRECTIONS } from '../../music/corrections.ts';
import { download, stemOfRecording } from '../files/save.ts';
import { clockTime } from '../plots/numbers.ts';
import { attempt, tell } from '../state/messages.ts';
import { openTruth } from '../state/recording.ts';
import { getState, type Recording, watch } from '../state/store.ts';
import { Shelf } from '../storage/shelf.ts';
import { changeWork, startWork } from './history.ts';
import { NOTHING_CHOSEN, type Work } from './notes-state.ts';
import { shownNotes } from './shown.ts';

/** Seconds by which copies of one recording may differ in length. */
const SAME_LENGTH = 0.2;

/** It holds the file's text, so the file's version is the only one that needs migrating. */
const shelf = new Shelf({
  kind: 'corrections',
  version: 1,
  schema: z.object({ text: z.string() }),
});

export const hasCorrections = ({ corrections }: Work): boolean =>
  corrections.added.length + corrections.removed.length > 0;
export const hasWork = (work: Work): boolean => hasCorrections(work) || work.beat !== undefined;

const workOf = ({ removed, added, beat }: CorrectionsFile): Work => ({ corrections: { removed, added }, beat });
const suits = (file: CorrectionsFile, { duration }: Recording): boolean =>
  Math.abs(file.recording.seconds - duration) <= SAME_LENGTH;

function textOf({ corrections, beat }: Work, { name, duration }: Recording): string {
  return stringifyCorrections({ ...corrections, beat, recording: { name, seconds: duration } });
}

/** Settles when the open recording has its stored corrections back. */
let restoring: Promise<unknown> = Promise.resolve();
/** A file that was opened before its recording. */
let waiting: CorrectionsFile | undefined;
/** What the storage is known to hold, so that it is not written back. */
let kept: Work | undefined;
/** Tabs with one recording share one record. Unless they kept in step, an edit in one would wipe out the other's work. */
const otherTabs = new BroadcastChannel('pitchpatch.corrections');

function keep(work: Work, recording: Recording): void {
  const { key, name } = recording;
  const { recording: open, workUndoLabel, workRedoLabel } = getState();
  if (open?.key !== key || (work.corrections === kept?.corrections && work.beat === kept.beat)) return;
  if (!hasWork(work) && !workUndoLabel && !workRedoLabel) return;
  kept = work;
  const text = textOf(work, recording);
  if (hasWork(work)) void shelf.write(key, `Corrections of ${name}`, { text });
  else void shelf.remove(key);
  otherTabs.postMessage({ key, text });
}

function followOtherTab({ key, text }: { key: string; text: string }): void {
  if (key !== getState().recording?.key) return;
  kept = workOf(parseCorrections(text));
  changeWork('Edit in another tab', { ...kept, chosen: NOTHING_CHOSEN }, otherTabs);
}

function useFile(file: CorrectionsFile): void {
  waiting = undefined;
  const hadWork = hasWork(getState());
  changeWork('Open corrections', { ...workOf(file), chosen: NOTHING_CHOSEN });
  tell(
    'info',
    `Opened the corrections of ${file.recording.name}.${hadWork ? ' Undo brings back those that were here.' : ''}`,
  );
}

/** Gives false if what is stored cannot be read. It must then stay as it is. */
async function restore(recording: Recording): Promise<boolean> {
  const stored = await shelf.read(recording.key);
  try {
    const isUntouched = getState().recording?.key === recording.key && !hasWork(getState());
    if (stored && isUntouched) startWork((kept = workOf(parseCorrections(stored.text))));
    return true;
  } catch (error) {
    tell(
      'warning',
      `The stored corrections cannot be opened, so new ones will not be stored: save them to a file. ${messageOf(error)}`,
    );
    return false;
  }
}

export function startKeepingWork(): void {
  otherTabs.onmessage = ({ data }: MessageEvent<{ key: string; text: string }>) => attempt(() => followOtherTab(data));
  watch(({ recording }) => ({ key: recording?.key }))
    .pipe(
      switchMap(() => {
        const { recording } = getState();
        kept = undefined;
        startWork({ corrections: NO_CORRECTIONS });
        if (!recording) return EMPTY;
        const restored = restore(recording);
        restoring = restored;
        return from(restored).pipe(
          tap(() => waiting && suits(waiting, recording) && useFile(waiting)),
          switchMap((isReadable) => (isReadable ? watch(({ corrections, beat }) => ({ corrections, beat })) : EMPTY)),
          tap((work) => keep(work, recording)),
        );
      }),
    )
    .subscribe();
}

export async function openCorrections(given: File): Promise<void> {
  let file: CorrectionsFile;
  try {
    file = parseCorrections(new Uint8Array(await given.arrayBuffer()));
  } catch (error) {
    throw new InputError(`${given.name}: ${messageOf(error)}`);
  }
  await restoring;
  const { recording } = getState();
  if (recording && suits(file, recording)) return useFile(file);
  waiting = file;
  const { name, seconds } = file.recording;
  tell(
    'warning',
    `These corrections are for ${name} (${clockTime(seconds)}). Open that recording, and they will be laid over it.`,
    [{ label: 'Use them here', run: () => useFile(file) }],
  );
}

export function saveCorrections(): void {
  const state = getState();
  if (state.recording)
    download(stemOfRecording() + CORRECTIONS_ENDING, textOf(state, state.recording), 'application/json');
}

export function clearCorrections(): void {
  changeWork('Clear the corrections', { corrections: NO_CORRECTIONS, chosen: NOTHING_CHOSEN });
}

/** As a file, so that it is stored like any other truth. */
export function useAsTruth(): Promise<void> {
  const bytes = encodeOutput({ notes: shownNotes(getState()), frames: [] }, 'csv');
  return openTruth([new File([bytes], `${stemOfRecording()} (corrected).csv`)], {}, { quietly: true });
}
