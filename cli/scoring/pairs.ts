import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { voiceOf } from '../../library/experiments/pair-names.ts';
import {
  joinPairings,
  type Pair,
  pairFolder,
  type Pairing,
  withoutStemsOfMixes,
} from '../../library/experiments/pairing.ts';
import { fileError } from '../file-errors.ts';
import { expandWildcards } from '../wildcards.ts';

/** Follows links, since data sets are often gathered that way, but never into a folder that it is already in. */
function filesBelow(folder: string, above: readonly string[] = []): string[] {
  const real = realpathSync(folder);
  if (above.includes(real)) return [];
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.') && name !== '__MACOSX')
    .sort()
    .flatMap((name) =>
      statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory()
        ? filesBelow(join(folder, name), [...above, real]).map((path) => `${name}/${path}`)
        : [name],
    );
}

function pairPath(path: string): Pairing {
  const stats = statSync(path);
  const folder = stats.isDirectory() ? path : dirname(path);
  const all = pairFolder(
    stats.isDirectory() ? filesBelow(folder) : readdirSync(folder).sort(),
    basename(resolve(folder)),
  );
  const { pairs, leftOut } = stats.isDirectory() ? withoutStemsOfMixes(all) : all;
  const wanted = (file: string): boolean => stats.isDirectory() || file === basename(path);
  return {
    pairs: pairs
      .filter(({ audio }) => wanted(audio))
      .map((pair) => ({
        ...pair,
        audio: join(folder, pair.audio),
        truth: pair.truth.map((file) => join(folder, file)),
      })),
    leftOut: leftOut.filter((file) => wanted(file.path)).map((file) => ({ ...file, path: join(folder, file.path) })),
  };
}

/** Pairs the recordings in the given folders, or the given recordings, with their truth. */
export function findPairs(paths: readonly string[]): Pairing {
  const found = expandWildcards(paths).map((path) => {
    try {
      return pairPath(path);
    } catch (error) {
      throw fileError(error, 'read', (error as NodeJS.ErrnoException).path ?? path);
    }
  });
  return joinPairings(found, resolve);
}

/** The truth files for a reader, with their folder only where it is not the recording's. */
export function nameTruth({ audio, truth }: Pair): string {
  const files = truth.map((path) => (dirname(path) === dirname(audio) ? basename(path) : path)).join(' and ');
  const voice = voiceOf({ audio, truth });
  return voice === undefined ? files : `voice ${voice} of ${files}`;
}
