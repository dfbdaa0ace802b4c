// The folder that the queue's machines share. Jobs name files relative to it, so each may mount it where it likes.
import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep, win32 } from 'node:path';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { UsageError } from '../../library/usage-error.ts';
import { inputName, STANDARD_STREAM } from '../audio-file.ts';
import { fileError, quotePath } from '../file-errors.ts';

function pathBelow(folder: string, path: string): string | undefined {
  const below = relative(folder, path);
  return below.split(sep)[0] === '..' || isAbsolute(below) ? undefined : below;
}

export class DataFolder {
  /** Absolute, with links resolved. */
  readonly root: string;
  private readonly given: string;

  constructor(path: string) {
    this.given = resolve(path);
    try {
      this.root = realpathSync(path);
    } catch (error) {
      throw fileError(error, 'use the data folder', path);
    }
    if (!statSync(this.root).isDirectory()) throw new InputError(`The data folder ${quotePath(path)} is a file.`);
  }

  /** A file's name in a job. */
  nameOf(path: string): string {
    const below = path === STANDARD_STREAM ? undefined : (pathBelow(this.given, path) ?? this.belowThroughLinks(path));
    if (below !== undefined) return below.replaceAll(sep, '/');
    throw new UsageError(
      `${inputName(path)} is not in the data folder ${quotePath(this.given)}, so no worker can read it. ` +
        'Use --data FOLDER to name the folder that the workers share.',
    );
  }

  /** The path of a file that a job names. Throws unless it is an ordinary file in the folder, with links followed. */
  pathOf(name: string): string {
    const outside = new InputError(`${quotePath(name)} leads outside the worker’s data folder.`);
    if (win32.isAbsolute(name) || name.split(/[\\/]/).includes('..')) throw outside;
    const path = join(this.root, name);
    let real: string;
    try {
      real = realpathSync(path);
    } catch (error) {
      const hint = 'The worker’s --data and the command’s must name the same folder.';
      throw new InputError(`${messageOf(fileError(error, 'read', name))} ${hint}`);
    }
    if (pathBelow(this.root, real) === undefined) throw outside;
    if (!statSync(real).isFile()) throw new InputError(`${quotePath(name)} is not an ordinary file.`);
    return path;
  }

  private belowThroughLinks(path: string): string | undefined {
    try {
      return pathBelow(this.root, realpathSync(path));
    } catch {
      return pathBelow(this.root, path);
    }
  }
}
