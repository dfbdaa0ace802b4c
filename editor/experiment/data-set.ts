// The list of recordings: opening it, opening one of its tracks, and keeping it over a reload.
import * as z from 'zod/mini';
import { InputError } from '../../graph-runtime/errors.ts';
import { hashOf } from '../../graph-runtime/plan/hash.ts';
import { HOW_TO_PAIR } from '../../library/experiments/pairing.ts';
import { counted } from '../../library/wording.ts';
import type { Annotation } from '../../music/measures/index.ts';
import { getSession } from '../files/session.ts';
import { shortBytes } from '../plots/numbers.ts';
import { newId } from '../state/document.ts';
import { tell } from '../state/messages.ts';
import { openAudioWithTruth, openTruth, readTruth } from '../state/recording.ts';
import { getState, update, watch, type State } from '../state/store.ts';
import { storedFile, storedOptions } from '../storage/recordings.ts';
import { bytesOf, Shelf } from '../storage/shelf.ts';
import { recallTab, rememberInTab } from '../storage/tab.ts';
import { forgetUnstored, noteUnstored } from '../storage/unstored.ts';
import { dataSetOf, fileOf, readingOptionsOf, type DataSet, type FileSet, type Track } from './track.ts';

/** A larger one would take long to copy, and fill the disk unasked. */
const MOST_STORED_BYTES = 1e9;

const storedSet = z.object({
  title: z.string(),
  pairs: z.array(z.object({ name: z.string(), set: z.string(), audio: storedFile, truth: z.array(storedFile) })),
  leftOut: z.array(z.object({ path: z.string(), reason: z.string() })),
});
const shelf = new Shelf({ kind: 'data-set', version: 1, schema: storedSet, most: 2 });

/** The name of the track that these files are the truth of. */
const owners = new WeakMap<readonly File[], string>();
let opening = 0;

export async function openTrack(name: string | undefined, channel?: number): Promise<void> {
  const { dataSet } = getState();
  if (!dataSet) return;
  const [turn, pair] = [++opening, dataSet.pairs.find((other) => other.name === name) ?? dataSet.pairs[0]];
  const [file, ...files] = await Promise.all([pair.audio, ...pair.truth].map(fileOf));
  const options = readingOptionsOf(pair, dataSet.options);
  const reading = readTruth(files, options);
  const truth = await reading.catch(() => undefined);
  owners.set(files, pair.name);
  if (turn !== opening) return;
  const isOpen = await openAudioWithTruth({ name: file.name, file, home: 'set', track: pair.name, channel }, truth);
  // Opened by itself, it says what is wrong or left open, and a truth of frames alone is drawn as frames.
  if (isOpen && (!truth?.annotation.notes || truth.warnings.length > 0)) await openTruth(files, options, { reading });
}

function show(dataSet: DataSet | undefined): void {
  const before = getState().dataSet?.key;
  if (before !== undefined && before !== dataSet?.key) forgetUnstored(shelf.addressOf(before));
  update({ dataSet, listHidden: false });
  rememberInTab({ dataSet: dataSet ? { key: dataSet.key, options: dataSet.options } : null });
}

/** It takes the place of the set before it. */
export async function openDataSet(files: FileSet): Promise<void> {
  const { title, pairs, leftOut } = files;
  if (pairs.length === 0) throw new InputError(`There is nothing to score in ${title}. ${HOW_TO_PAIR}`);
  const [key, label] = [newId(), `${title}, ${counted(pairs.length, 'recording')}`];
  show(dataSetOf(files, {}, key));
  const stored = storedSet.parse({ title, pairs, leftOut });
  const bytes = bytesOf(stored);
  if (bytes <= MOST_STORED_BYTES) void shelf.write(key, label, stored);
  else
    noteUnstored(
      shelf.addressOf(key),
      label,
      `${shortBytes(bytes)} is too much to copy. Name the folder to \`pitchpatch edit\` instead.`,
    );
  await openTrack(undefined);
}

/** The open recording stays, and is from now on stored by itself. */
export function closeDataSet(): void {
  const { recording } = getState();
  show(undefined);
  if (recording?.home === 'set') update({ recording: { ...recording, home: 'disk', track: undefined } });
}

/** Shows a stored set, or without a key the one that the command line named. Gives false if there is none. */
export async function reopenDataSet(key?: string, options: z.infer<typeof storedOptions> = {}): Promise<boolean> {
  const files = key === undefined ? getSession().dataSet : await shelf.read(key);
  if (files) show(dataSetOf(files, options, key));
  return files !== undefined;
}

export async function startDataSet(): Promise<void> {
  const { dataSet: remembered } = recallTab();
  if (remembered !== null && !(await reopenDataSet(remembered?.key, remembered?.options)) && remembered)
    tell('warning', 'The browser no longer holds the data set that was open here.');
  // An answer about one truth holds for all, as a flag of `eval` does.
  watch(({ truth }) => ({ truth })).subscribe(({ truth }) => {
    const { dataSet } = getState();
    if (!dataSet || !truth?.files || !owners.has(truth.files)) return;
    const options = { ...truth.options, voice: undefined };
    if (hashOf(options) !== hashOf(dataSet.options)) show(dataSetOf(dataSet, options, dataSet.key));
  });
}

type Opened = Pick<State, 'dataSet' | 'recording' | 'truth'>;
const truthIds = new WeakMap<Annotation, string>();

/** The open recording, which is a track of the set as long as it has that track's truth and all its channels. */
export function openedTrack({ dataSet, recording, truth }: Opened): Track | undefined {
  if (!recording) return undefined;
  const { key, name, file, channel, track } = recording;
  const isListed = channel === undefined && truth?.files && owners.get(truth.files) === track;
  const listed = isListed ? dataSet?.tracks.find((other) => other.name === track) : undefined;
  if (listed) return listed;
  const annotation = truth?.annotation;
  if (annotation && !truthIds.has(annotation)) truthIds.set(annotation, hashOf(annotation));
  const id = hashOf([key, channel, annotation && truthIds.get(annotation)]);
  return { id, name, set: '', audio: file, channel, truth: annotation };
}

/** What scores are taken on: the data set, or else the open recording if it has a truth. */
export function tracksInUse(state: Opened): readonly Track[] {
  return state.dataSet?.tracks ?? (state.truth ? [openedTrack(state) ?? []].flat() : []);
}
