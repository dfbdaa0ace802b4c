// Files that are dropped or chosen. Their content says what they are.
import { parsePatch } from '../../graph-runtime/document/load.ts';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { LIMITS } from '../../graph-runtime/limits.ts';
import { openDataSet } from '../experiment/data-set.ts';
import { pairFiles, type Folder } from '../experiment/pair-files.ts';
import { openCorrections } from '../notes/work-file.ts';
import { openPatch } from '../state/document.ts';
import { attempt, moveOn, tell, tellError } from '../state/messages.ts';
import { openAudioFile, openTruth } from '../state/recording.ts';
import { getState } from '../state/store.ts';
import { kindOf, type FileKind } from './file-kind.ts';
import { folderOf } from './folders.ts';

const HEAD_BYTES = 1 << 16;

async function openPatchFile(file: File): Promise<void> {
  try {
    const bytes = new Uint8Array(await file.slice(0, LIMITS.patchSize + 1).arrayBuffer());
    openPatch(parsePatch(bytes), { name: file.name });
  } catch (error) {
    throw new InputError(`${file.name}: ${messageOf(error)}`);
  }
}

type Sorted = Record<FileKind, File[]>;

/** Corrections are known for what they are, whatever they were chosen `as`. */
async function sortByKind(files: readonly File[], as?: FileKind): Promise<Sorted> {
  const sorted: Sorted = { patch: [], audio: [], truth: [], corrections: [] };
  for (const file of files) {
    try {
      const kind = kindOf(file.name, new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer()));
      sorted[kind === 'corrections' ? kind : (as ?? kind)].push(file);
    } catch {
      tell('error', `${file.name} cannot be read.`);
    }
  }
  return sorted;
}

/** Those that `eval` would pair with the recording. If it would pair none, they are taken for parts of one truth. */
function truthAmong(files: readonly File[], recording: File | undefined): readonly File[] {
  const paired = recording && pairFiles([], [recording, ...files]).pairs.at(0)?.truth;
  const others = files.filter((file) => paired?.includes(file) === false).map(({ name }) => name);
  if (others.length > 0) tell('info', `Left out, as not the truth of ${recording?.name}: ${others.join(', ')}.`);
  return files.filter(({ name }) => !others.includes(name));
}

/** With `as`, the user has said what the files are. A folder, or more than one recording, is a data set. */
async function openByKind(sorted: Sorted, as: FileKind | undefined, folders: readonly Folder[]): Promise<void> {
  const { patch, audio, truth: truths } = sorted;
  if (patch.length > 1) tell('info', `The editor takes one patch at a time, so it opens ${patch[0].name}.`);
  if (patch.length > 0) await openPatchFile(patch[0]).catch(tellError);
  if (folders.length > 0 || audio.length > 1) {
    const set = pairFiles(folders, [...audio, ...truths]);
    if (folders.length > 0 || set.pairs.length > 0) return openDataSet(set);
    tell('warning', `None of these recordings has a truth of its name, so only ${audio[0].name} is opened.`);
    return void (await openAudioFile(audio[0]));
  }
  if (audio.length > 0 && !(await openAudioFile(audio[0]))) return;
  const truth = truthAmong(truths, getState().recording?.file);
  if (truth.length === 0) return;
  await openTruth(truth).catch((error: unknown) => {
    throw as
      ? error
      : new InputError(`This is not audio or a patch, and not a truth that can be read. ${messageOf(error)}`);
  });
}

/** Corrections come last, because they are laid over the recording. */
export async function openFiles(files: readonly File[], as?: FileKind, folders: readonly Folder[] = []): Promise<void> {
  moveOn({ questionsToo: true });
  const sorted = await sortByKind(files, as);
  await openByKind(sorted, as, folders);
  for (const file of sorted.corrections) await openCorrections(file);
}

export function chooseFiles(as?: FileKind): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: as !== 'audio' });
  input.onchange = () => attempt(() => openFiles([...(input.files ?? [])], as));
  input.click();
}

export function chooseFolder(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', webkitdirectory: true });
  input.onchange = () => attempt(() => openFiles([], undefined, [folderOf([...(input.files ?? [])])]));
  input.click();
}
