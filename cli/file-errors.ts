import { getSystemErrorMap } from 'node:util';
import { InputError } from '../graph-runtime/errors.ts';

const PLAIN_REASONS: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a file is in the way',
  ENOSPC: 'the disk is full',
};

/** A path as it should appear in a message: quoted, whole, and with no control character left to act on a terminal. */
export function quotePath(path: string): string {
  return `"${path.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`)}"`;
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns the system's error into a sentence about the user's file. Other errors pass unchanged. */
export function fileError(error: unknown, action: string, path: string): unknown {
  const { code, errno } = error as NodeJS.ErrnoException;
  if (code === undefined || errno === undefined) return error;
  const reason = PLAIN_REASONS[code] ?? getSystemErrorMap().get(errno)?.[1] ?? code;
  return new InputError(`Cannot ${action} ${quotePath(path)}: ${reason}.`, { cause: error });
}
