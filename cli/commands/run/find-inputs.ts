// From the command's arguments to a list of recordings.
import { closeSync, openSync, readdirSync, readSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { hasAudioSignature, SIGNATURE_BYTES } from '../../../formats/audio/detect.ts';
import { MEDIA_ENDING } from '../../../formats/audio/endings.ts';
import { messageOf } from '../../../graph-runtime/errors.ts';
import { STANDARD_STREAM } from '../../audio-file.ts';
import { fileError, quotePath } from '../../file-errors.ts';
import { expandWildcards } from '../../wildcards.ts';

export interface Input {
  readonly path: string;
  /** Its place below the output folder: its own name, behind the subfolders in which it was found. */
  readonly name: string;
}

export interface Failure {
  readonly path: string;
  readonly message: string;
}

/** A file that does not exist is listed like any other, and fails when its turn comes. */
export function findInputs(paths: readonly string[]): { inputs: Input[]; failures: Failure[] } {
  const inputs: Input[] = [];
  const failures: Failure[] = [];
  const walked = new Set<string>();

  function walk(folder: string, below: string): number {
    let found = 0;
    for (const entry of list(folder).sort()) {
      if (entry.startsWith('.')) continue;
      const [path, name] = [join(folder, entry), join(below, entry)];
      const status = statusOf(path);
      if (status?.isDirectory()) {
        if (!walked.has(realpathSync(path))) found += walk(path, name);
      } else if (
        status ? status.isFile() && (MEDIA_ENDING.test(entry) || holdsAudio(path)) : MEDIA_ENDING.test(entry)
      ) {
        inputs.push({ path, name });
        found++;
      }
    }
    return found;
  }

  function list(folder: string): string[] {
    try {
      walked.add(realpathSync(folder));
      return readdirSync(folder);
    } catch (error) {
      failures.push({ path: folder, message: messageOf(fileError(error, 'read', folder)) });
      return [];
    }
  }

  for (const path of expandWildcards(paths)) {
    if (path === STANDARD_STREAM) inputs.push({ path, name: 'stdin' });
    else if (!statusOf(path)?.isDirectory()) inputs.push({ path, name: basename(path) });
    else if (walk(path, '') === 0 && !failures.some((failure) => failure.path === path)) {
      failures.push({ path, message: `The folder ${quotePath(path)} holds no audio files.` });
    }
  }
  const seen = new Set<string>();
  const isNew = ({ path }: Input): boolean => {
    const key = path === STANDARD_STREAM ? path : resolve(path);
    return !seen.has(key) && Boolean(seen.add(key));
  };
  return { inputs: inputs.filter(isNew), failures };
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function holdsAudio(path: string): boolean {
  const head = new Uint8Array(SIGNATURE_BYTES);
  try {
    const descriptor = openSync(path, 'r');
    try {
      readSync(descriptor, head);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return false;
  }
  return hasAudioSignature(head);
}
