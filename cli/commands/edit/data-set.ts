// The recordings that the editor is given to score, and the only files of them that the server can reach.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { HOW_TO_PAIR, type Pairing } from '../../../library/experiments/pairing.ts';
import { InputError } from '../../../graph-runtime/errors.ts';
import { quotePath } from '../../file-errors.ts';
import { findPairs } from '../../scoring/pairs.ts';
import { isFolder } from './is-folder.ts';

export interface ServedDataSet extends Pairing {
  readonly title: string;
  /** Whether a file, with its links followed, lies in what was named. */
  readonly allows: (path: string) => boolean;
}

/** Pairs as `eval` does. A named recording brings the truth beside it. */
export function findDataSet(paths: readonly string[]): ServedDataSet {
  const found = findPairs(paths);
  const roots = paths
    .flatMap((path) => (isFolder(path) ? [path] : [path, dirname(path)]))
    .map((path) => realpathSync(path));
  const allows = (path: string): boolean => {
    try {
      const ways = roots.map((root) => relative(root, realpathSync(path)));
      return ways.some((way) => way.split(sep)[0] !== '..' && !isAbsolute(way));
    } catch {
      return false;
    }
  };
  const pairs = found.pairs.filter(({ audio, truth }) => [audio, ...truth].every(allows));
  const reason = 'it or its truth is a link that leads out of the named folders; name that folder too';
  const linked = found.pairs.filter((pair) => !pairs.includes(pair)).map(({ audio }) => ({ path: audio, reason }));
  if (pairs.length === 0) {
    const cause = linked.length > 0 ? `${quotePath(linked[0].path)}: ${reason}.` : HOW_TO_PAIR;
    throw new InputError(`There is nothing to score in ${paths.map(quotePath).join(', ')}. ${cause}`);
  }
  const title = paths.every(isFolder) ? paths.map((path) => basename(resolve(path))).join(', ') : 'named files';
  return { title, pairs, leftOut: [...linked, ...found.leftOut], allows };
}

/** The data set as the page gets it. `files` are by their URL paths, which hold a number and nothing of a name. */
export function publish({ title, pairs, leftOut }: ServedDataSet): {
  files: Map<string, string>;
  describe: () => object;
} {
  const urls = new Map(pairs.flatMap(({ audio, truth }) => [audio, ...truth]).map((path, at) => [path, `/set/${at}`]));
  const describeFile = (path: string): object => {
    const { size = 0, mtimeMs = 0 } = statSync(path, { throwIfNoEntry: false }) ?? {};
    return { name: basename(path), url: urls.get(path), size, lastModified: Math.floor(mtimeMs) };
  };
  const describe = (): object => ({
    title,
    leftOut,
    pairs: pairs.map(({ name, set, audio, truth }) => ({
      name,
      set,
      audio: describeFile(audio),
      truth: truth.map(describeFile),
    })),
  });
  return { files: new Map([...urls].map(([path, url]) => [url, path])), describe };
}
