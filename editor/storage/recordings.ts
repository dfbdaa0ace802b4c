// Keeps the open recording and its truth, and brings them back.
import * as z from 'zod/mini';
import type { AnnotationOptions } from '../../formats/annotations/index.ts';
import { fetchServedAudio } from '../files/session.ts';
import { openAudioFile, openDemo, openTruth } from '../state/recording.ts';
import { getState, watch } from '../state/store.ts';
import { Shelf } from './shelf.ts';
import { rememberInTab, type Tab } from './tab.ts';
import { forgetUnstored } from './unstored.ts';

export const storedFile = z.instanceof(File);
export const storedOptions = z.custom<AnnotationOptions>((value) => typeof value === 'object' && value !== null);

/** A take is nowhere else, so it stays until the user deletes it. */
const audioShelves = {
  disk: new Shelf({ kind: 'recording', version: 1, schema: z.object({ file: storedFile }), most: 5 }),
  take: new Shelf({ kind: 'take', version: 1, schema: z.object({ file: storedFile }) }),
};
const truths = new Shelf({
  kind: 'truth',
  version: 1,
  schema: z.object({ files: z.readonly(z.array(storedFile)), options: storedOptions }),
  most: 50,
});

/** What came from the storage need not go there again. */
const stored = new WeakSet<object>();
/** The truth that is being brought back, or is still open as it came. Each reading has its own `options`. */
let restored: { key: string; options: AnnotationOptions } | undefined;

/** Gives false if the browser no longer holds it. */
export async function reopenRecording({ key, home, channel }: NonNullable<Tab['recording']>): Promise<boolean> {
  if (home === 'set') return false;
  const truth = await truths.read(key);
  restored = truth && { key, options: truth.options };
  if (home === 'demo') {
    await openDemo();
  } else {
    const file = home === 'server' ? await fetchServedAudio() : (await audioShelves[home].read(key))?.file;
    if (!file) return false;
    stored.add(file);
    if (!(await openAudioFile(file, { home, channel }))) return true;
  }
  if (truth && getState().recording?.key === key) await openTruth(truth.files, truth.options, { quietly: true });
  return true;
}

export function startStoringRecordings(): void {
  let last: string | undefined;
  watch(({ recording, truth }) => ({ recording, truth })).subscribe(({ recording, truth }) => {
    if (!recording) return;
    const { key, home, channel, track, file, name } = recording;
    rememberInTab({ recording: { key, home, channel, track } });
    const isSame = last === key;
    if (last !== undefined && !isSame)
      [audioShelves.disk, truths].forEach((shelf) => forgetUnstored(shelf.addressOf(last ?? '')));
    last = key;
    if (restored?.key !== key || (isSame && truth?.options !== restored.options)) restored = undefined;
    if (home === 'set') return;
    if (file && (home === 'disk' || home === 'take') && !stored.has(file)) {
      stored.add(file);
      void audioShelves[home].write(key, name, { file });
    }
    if (restored) return;
    if (truth?.files) void truths.write(key, `The truth of ${name}`, { files: truth.files, options: truth.options });
    else if (isSame || home === 'demo') void truths.remove(key);
  });
}
