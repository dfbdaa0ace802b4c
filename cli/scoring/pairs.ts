import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { fileError } from '../file-errors.ts';
import { pairNames, type LeftOut } from './pair-names.ts';

/** A recording with its truth. Paths start with the folder as the user gave it. */
export interface Pair {
  /** Its path in the folder, without the ending. No two pairs share one. */
  readonly name: string;
  /** The subfolder that it lies in, at the first level, or else the folder's own name. */
  readonly set: string;
  readonly audio: string;
  readonly truth: readonly string[];
}

export interface Pairing {
  readonly pairs: readonly Pair[];
  readonly leftOut: readonly LeftOut[];
}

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
  const { pairs, leftOut } = pairNames(stats.isDirectory() ? filesBelow(folder) : readdirSync(folder).sort());
  const wanted = (file: string): boolean => stats.isDirectory() || file === basename(path);
  return {
    pairs: pairs
      .filter(({ audio }) => wanted(audio))
      .map(({ audio, truth }) => ({
        name: audio.slice(0, -posix.extname(audio).length),
        set: audio.includes('/') ? audio.split('/')[0] : basename(resolve(folder)),
        audio: join(folder, audio),
        truth: truth.map((file) => join(folder, file)),
      })),
    leftOut: leftOut.filter((file) => wanted(file.path)).map((file) => ({ ...file, path: join(folder, file.path) })),
  };
}

/** Pairs the recordings in the given folders, or the given recordings, with their truth. */
export function findPairs(paths: readonly string[]): Pairing {
  const found = paths.map((path) => {
    try {
      return pairPath(path);
    } catch (error) {
      throw fileError(error, 'read', (error as NodeJS.ErrnoException).path ?? path);
    }
  });
  const pairs = [
    ...new Map(found.flatMap((pairing) => pairing.pairs).map((pair) => [resolve(pair.audio), pair])).values(),
  ];
  const uses = new Map<string, number>();
  for (const { name } of pairs) uses.set(name, (uses.get(name) ?? 0) + 1);
  return {
    pairs: pairs.map((pair) => (uses.get(pair.name) === 1 ? pair : { ...pair, name: pair.audio })),
    leftOut: found.flatMap((pairing) => pairing.leftOut),
  };
}

/** The truth files for a reader, with their folder only where it is not the recording's. */
export function nameTruth({ audio, truth }: Pair): string {
  return truth.map((path) => (dirname(path) === dirname(audio) ? basename(path) : path)).join(' and ');
}
