// Files that are dropped or chosen. Their content says what they are.
import { parsePatch } from '../../graph-runtime/document/load.ts';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { LIMITS } from '../../graph-runtime/limits.ts';
import { openPatch } from '../state/document.ts';
import { attempt, tell, tellError } from '../state/messages.ts';
import { openAudioFile, openTruth } from '../state/recording.ts';
import { kindOf, type FileKind } from './file-kind.ts';

const HEAD_BYTES = 1 << 16;

async function openPatchFile(file: File): Promise<void> {
  try {
    const bytes = new Uint8Array(await file.slice(0, LIMITS.patchSize + 1).arrayBuffer());
    openPatch(parsePatch(bytes), { name: file.name });
  } catch (error) {
    throw new InputError(`${file.name}: ${messageOf(error)}`);
  }
}

/** With `as`, the user has said what the files are. */
export async function openFiles(files: readonly File[], as?: FileKind): Promise<void> {
  const sorted: Record<FileKind, File[]> = { patch: [], audio: [], truth: [] };
  for (const file of files) {
    try {
      sorted[as ?? kindOf(file.name, new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer()))].push(file);
    } catch {
      tell('error', `${file.name} cannot be read. If it is a folder, drop the files in it.`);
    }
  }
  const { patch, audio, truth } = sorted;
  for (const [first, ...others] of [patch, audio]) {
    if (others.length > 0)
      tell('info', `The editor takes one patch and one recording at a time, so it opens ${first.name}.`);
  }
  if (patch.length > 0) await openPatchFile(patch[0]).catch(tellError);
  if (audio.length > 0 && !(await openAudioFile(audio[0]))) return;
  if (truth.length === 0) return;
  await openTruth(truth).catch((error: unknown) => {
    throw as
      ? error
      : new InputError(`This is not audio or a patch, and not a truth that can be read. ${messageOf(error)}`);
  });
}

export function chooseFiles(as?: FileKind): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: as !== 'audio' });
  input.onchange = () => attempt(() => openFiles([...(input.files ?? [])], as));
  input.click();
}
