import { extname } from 'pathe';
import { type LeftOut, isPart, pairNames, voiceOf } from './pair-names.ts';

/** A recording with its truth. Paths start with the folder as the user gave it. */
export interface Pair {
  /** Its path in the folder, without the ending. No two pairs share one. */
  readonly name: string;
  /** The subfolder that it lies in, at the first level, or else the folder's own name. Stems have a set apart. */
  readonly set: string;
  readonly audio: string;
  readonly truth: readonly string[];
}

export interface Pairing {
  readonly pairs: readonly Pair[];
  readonly leftOut: readonly LeftOut[];
}

export const HOW_TO_PAIR =
  'A recording such as song.wav needs a truth of the same name, such as song.notes.txt, song.f0.txt or song.mid.';

/** Pairs the files of one folder. Their paths use "/" and start inside it, and so do those of the result. */
export function pairFolder(paths: readonly string[], folderName: string): Pairing {
  const { pairs, leftOut } = pairNames(paths);
  return {
    pairs: pairs.map(({ audio, truth }) => ({
      name: audio.slice(0, -extname(audio).length),
      set: (audio.includes('/') ? audio.split('/')[0] : folderName) + (isPart({ audio, truth }) ? ' stems' : ''),
      audio,
      truth,
    })),
    leftOut,
  };
}

/** Bach10's figures are those of its mixes, so a folder gives a stem only where its mix is missing. */
export function withoutStemsOfMixes({ pairs, leftOut }: Pairing): Pairing {
  const ofMixes = new Set(pairs.filter((pair) => voiceOf(pair) === undefined).flatMap(({ truth }) => truth));
  const isSpare = (pair: Pair): boolean => voiceOf(pair) !== undefined && pair.truth.some((path) => ofMixes.has(path));
  const reason = 'a stem of a mix; name the file to score it against its own voice';
  return {
    pairs: pairs.filter((pair) => !isSpare(pair)),
    leftOut: [...pairs.filter(isSpare).map(({ audio }) => ({ path: audio, reason })), ...leftOut],
  };
}

/** A recording that is in several pairings, as `identify` tells, counts once. Names that clash give way to paths. */
export function joinPairings(found: readonly Pairing[], identify: (path: string) => string): Pairing {
  const pairs = [
    ...new Map(found.flatMap((pairing) => pairing.pairs).map((pair) => [identify(pair.audio), pair])).values(),
  ];
  const paired = new Set(pairs.map(({ audio }) => identify(audio)));
  const uses = new Map<string, number>();
  for (const { name } of pairs) uses.set(name, (uses.get(name) ?? 0) + 1);
  return {
    pairs: pairs.map((pair) => (uses.get(pair.name) === 1 ? pair : { ...pair, name: pair.audio })),
    leftOut: found.flatMap((pairing) => pairing.leftOut).filter(({ path }) => !paired.has(identify(path))),
  };
}
