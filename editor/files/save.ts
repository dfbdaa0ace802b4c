import { OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import type { ExportRequest } from '../../library/export-file.ts';
import { markSaved, patchText } from '../state/document.ts';
import { attempt, tell } from '../state/messages.ts';
import { getState, update } from '../state/store.ts';
import { ask } from '../worker/client.ts';
import { linkFragment } from './link.ts';
import { askServer, getSession, openServedPatch } from './session.ts';

/** Characters beyond which some mail and chat programs cut a link. */
const LONG_LINK = 8000;
const DOWNLOAD_MILLISECONDS = 60_000;

export function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

export function downloadPatchAs(name: string): void {
  const { origin, place } = getState();
  const text = patchText();
  // A file that is past the limits would not open again.
  parsePatch(text);
  download(name, text, 'application/json');
  if (!origin.file) markSaved(place.patch, name === origin.name ? origin : { id: origin.id, name });
}

export function downloadPatch(): void {
  downloadPatchAs(getState().origin.name);
}

async function writeBack(file: { name: string; path: string }, seen: string): Promise<void> {
  const { origin, place } = getState();
  const response = await askServer('patch', { method: 'PUT', body: patchText(), headers: { 'If-Match': seen } });
  const revision = response.headers.get('ETag') ?? '';
  if (response.ok) {
    markSaved(place.patch, { id: origin.id, name: file.name, file: { path: file.path, revision } });
    tell('info', `Saved ${file.name}.`);
    return;
  }
  const cause = seen ? 'has changed on disk since it was opened' : 'holds another patch than this one';
  tell('warning', `${file.name} ${cause}, so it was not saved.`, [
    { label: 'Overwrite it', run: () => attempt(() => writeBack(file, revision)) },
    { label: 'Open the one on disk', run: () => attempt(openServedPatch) },
    { label: 'Download a copy', run: () => attempt(downloadPatch) },
  ]);
}

let saving: Promise<unknown> = Promise.resolve();

/** Writes back to the file that `pitchpatch edit` was given, or else downloads, under a name that the user gives. */
export function savePatch(): Promise<void> | void {
  const file = getSession().patch;
  const { preset, name } = getState().origin;
  if (!file)
    return preset !== undefined || name === 'patch.json' ? update({ overlay: { kind: 'name' } }) : downloadPatch();
  // One after another, or a second Ctrl+S would take the first for a change on disk.
  const saved = saving.then(() => {
    const opened = getState().origin.file;
    return writeBack(file, opened?.path === file.path ? opened.revision : '');
  });
  saving = saved.catch(() => {});
  return saved;
}

/** The recording's name without its ending. */
export function stemOfRecording(): string {
  const { recording } = getState();
  return recording?.file ? recording.name.replace(/(?<=.)\.[^.]*$/, '') : 'demo';
}

export async function exportResult(request: ExportRequest): Promise<void> {
  const { ending, mediaType } = OUTPUT_FORMATS[request.format];
  download(stemOfRecording() + ending, await ask('export', request), mediaType);
}

export async function copyLink(): Promise<void> {
  const link = new URL(linkFragment(patchText()), location.href).href;
  try {
    await navigator.clipboard.writeText(link);
  } catch {
    history.replaceState(null, '', link);
    return void tell('info', 'The browser does not allow copying here, so the link is now in the address bar.');
  }
  const caveat = link.length > LONG_LINK ? ` It has ${link.length} characters, and some programs cut such links.` : '';
  tell('info', `Copied a link that carries the patch, and no audio.${caveat}`);
}
