// Pairs dropped files and folders as `eval` pairs those on its command line.
import { joinPairings, pairFolder, withoutStemsOfMixes, type Pairing } from '../../library/experiments/pairing.ts';
import type { FileSet } from './track.ts';

export interface Folder {
  readonly name: string;
  /** By their paths inside it. */
  readonly files: ReadonlyMap<string, File>;
}

const LOOSE = 'dropped files';

const isHidden = (path: string): boolean => path.split('/').some((name) => name.startsWith('.') || name === '__MACOSX');
/** Folder by folder, as a walk through sorted folders meets them. */
const inWalkOrder = (a: string, b: string): number => (a.replaceAll('/', '\0') < b.replaceAll('/', '\0') ? -1 : 1);

export function pairFiles(folders: readonly Folder[], loose: readonly File[]): FileSet {
  const all = new Map<string, File>();
  const pair = ({ name, files }: Folder, prefix: string): Pairing => {
    for (const [path, file] of files) all.set(prefix + path, file);
    const found = pairFolder([...files.keys()].filter((path) => !isHidden(path)).sort(inWalkOrder), name);
    const { pairs, leftOut } = prefix ? withoutStemsOfMixes(found) : found;
    return {
      pairs: pairs.map((each) => ({
        ...each,
        audio: prefix + each.audio,
        truth: each.truth.map((path) => prefix + path),
      })),
      leftOut: leftOut.map((each) => ({ ...each, path: prefix + each.path })),
    };
  };
  const prefixOf = ({ name }: Folder, at: number): string =>
    folders.findIndex((other) => other.name === name) === at ? `${name}/` : `${name} (${at + 1})/`;
  const { pairs, leftOut } = joinPairings(
    [
      ...folders.map((folder, at) => pair(folder, prefixOf(folder, at))),
      pair({ name: LOOSE, files: new Map(loose.map((file) => [file.name, file])) }, ''),
    ],
    (path) => path,
  );
  const fileAt = (path: string): File => all.get(path) as File;
  return {
    title: folders.map(({ name }) => name).join(', ') || LOOSE,
    pairs: pairs.map(({ name, set, audio, truth }) => ({ name, set, audio: fileAt(audio), truth: truth.map(fileAt) })),
    leftOut,
  };
}
