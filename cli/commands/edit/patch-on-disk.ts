import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { writeFileAtomically } from '../../atomic-file.ts';
import { codeOf, fileError } from '../../file-errors.ts';

/** The revision of a file that does not exist yet. */
const ABSENT = 'absent';

function revisionOf(bytes: Uint8Array | undefined): string {
  return bytes ? createHash('sha256').update(bytes).digest('hex') : ABSENT;
}

export function readPatchFile(path: string): { bytes?: Buffer; revision: string } {
  try {
    const bytes = readFileSync(path);
    return { bytes, revision: revisionOf(bytes) };
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return { revision: ABSENT };
    throw fileError(error, 'read', path);
  }
}

/** Writes only if the file is still as the page last saw it. Gives the revision that is on disk afterwards. */
export function writePatchFile(path: string, bytes: Uint8Array, seen: string): { written: boolean; revision: string } {
  const { revision } = readPatchFile(path);
  if (revision !== seen) return { written: false, revision };
  writeFileAtomically(path, bytes);
  return { written: true, revision: revisionOf(bytes) };
}
