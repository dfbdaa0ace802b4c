// What `pitchpatch edit` was given. On a static site there is no such session.
import { parsePatch } from '../../graph-runtime/document/load.ts';
import { emptyPatch } from '../../graph-runtime/document/patch.ts';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import type { FileSet } from '../experiment/track.ts';
import { openPatch } from '../state/document.ts';
import type { NodeModule } from './node-modules.ts';

export interface Session {
  readonly served?: boolean;
  readonly preset?: string;
  readonly patch?: { readonly name: string; readonly path: string };
  readonly audio?: { readonly name: string };
  readonly dataSet?: FileSet;
  readonly nodes?: readonly NodeModule[];
}

let session: Session = {};

export function getSession(): Session {
  return session;
}

export async function loadSession(): Promise<Session> {
  session = await fetch('session.json')
    .then((response) => response.json() as Promise<Session>)
    .catch(() => ({}));
  return session;
}

/** A failed precondition is an answer, and not an error. */
export async function askServer(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(() => {
    throw new InputError('`pitchpatch edit` is no longer running. Start it again, or download a copy of the patch.');
  });
  if (!response.ok && response.status !== 412) throw new InputError(await response.text());
  return response;
}

export async function openServedPatch(): Promise<void> {
  if (!session.patch) return;
  const { name, path } = session.patch;
  const response = await askServer('patch');
  const bytes = new Uint8Array(await response.arrayBuffer());
  const origin = { name, file: { path, revision: response.headers.get('ETag') ?? '' } };
  try {
    openPatch(response.status === 204 ? emptyPatch() : parsePatch(bytes), origin);
  } catch (error) {
    throw new InputError(`${name}: ${messageOf(error)}`);
  }
}

export async function fetchServedAudio(): Promise<File | undefined> {
  return session.audio && new File([await (await askServer('audio')).blob()], session.audio.name);
}
