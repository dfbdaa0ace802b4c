import { type BigIntStats, fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { followLinks } from './atomic-file.ts';
import { STANDARD_STREAM } from './audio-file.ts';

/** The same for every name of one file, through links and whatever the case of its letters. None for a device. */
export function identityOf(path: string): string | undefined {
  try {
    const status: BigIntStats =
      path === STANDARD_STREAM ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    if (!status.isFile()) return undefined;
    return status.ino === 0n ? realpathSync(path) : `${status.dev}:${status.ino}`;
  } catch {
    return placeOf(path);
  }
}

/** Where a file that does not exist yet will be. */
export function placeOf(path: string): string {
  try {
    const target = followLinks(path);
    return join(realpathSync(dirname(target)), basename(target));
  } catch {
    return resolve(path);
  }
}
