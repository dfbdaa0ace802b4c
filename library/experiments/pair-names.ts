// Decides by names alone which truth belongs to which recording. Paths use "/" and are relative to one folder.
import { basename, dirname, extname, join } from 'pathe';
import { MEDIA_ENDING } from '../../formats/audio/endings.ts';

export interface NamedPair {
  readonly audio: string;
  readonly truth: readonly string[];
}

export interface LeftOut {
  readonly path: string;
  readonly reason: string;
}

/**
 * From the most to the least trusted; the first group with a file wins. MIDI and plain .txt come last, because beside
 * better truth they are often the score, as in Bach10.
 */
const TRUTH_ENDINGS = [
  ['.f0.txt', '.notes.txt'],
  ['-gtf0s.mat', '-gtnotes.mat'],
  ['.f0.csv', '.notes.csv'],
  ...['.jams', '.lab', '.tsv', '.mat', '.csv', '.mid', '.midi', '.txt', '.json'].map((ending) => [ending]),
];

/** GuitarSet names its recordings after the pick-up. */
const PICK_UP = /_(mic|mix|hex|hex_cln)$/;
/** TRIOS has a MIDI file for each drum, on no particular channel. */
const DRUM = /drum|kick|snare|ride|hi-?hat|cymbal|perc/;

/** In the order of the rows of Bach10's truth. The data set spells the third "saxphone". */
const BACH10_STEMS = [/-violin$/, /-clarinet$/, /-saxo?phone$/, /-bassoon$/];
const BACH10_TRUTH = /-gt(f0s|notes)\.mat$/i;

interface TruthFile {
  readonly path: string;
  readonly stem: string;
  readonly rank: number;
}

/** macOS may spell an accent in two ways, and Windows ignores case. */
const comparable = (name: string): string => name.normalize().toLowerCase();
const stemOf = (audio: string): string => comparable(basename(audio, extname(audio)));

/** For a Bach10 stem with the truth of its whole piece: its own row there, counted from 1. */
export function voiceOf({ audio, truth }: NamedPair): number | undefined {
  // The paths may be a host's own, as on Windows, which `pathe` reads too.
  const stem = stemOf(audio);
  const isOfPiece = (path: string): boolean =>
    BACH10_TRUTH.test(path) && comparable(basename(path)).replace(BACH10_TRUTH, '') !== stem;
  return (truth.some(isOfPiece) && BACH10_STEMS.findIndex((ending) => ending.test(stem)) + 1) || undefined;
}

function asTruth(path: string): TruthFile[] {
  const name = comparable(basename(path));
  // Results on MAPS are published against its tables, not against the MIDI files beside them.
  const stem = /^(maps_[^.]*)\.txt$/.exec(name)?.[1];
  if (stem) return [{ path, stem, rank: TRUTH_ENDINGS.findIndex(([ending]) => ending === '.csv') }];
  for (const [rank, endings] of TRUTH_ENDINGS.entries()) {
    const ending = endings.find((candidate) => name.endsWith(candidate));
    if (ending) return [{ path, stem: name.slice(0, -ending.length), rank }];
  }
  return [];
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

export function pairNames(paths: readonly string[]): { pairs: NamedPair[]; leftOut: LeftOut[] } {
  const audios = paths.filter((path) => MEDIA_ENDING.test(path));
  const truths = paths.flatMap(asTruth);
  const byStem = groupBy(truths, ({ stem }) => stem);
  const audioPlaces = new Set(audios.map((audio) => join(dirname(audio), stemOf(audio))));
  const audioFolders = groupBy(audios, stemOf);

  const candidatesFor = (audio: string): TruthFile[] => {
    const stem = stemOf(audio);
    const named = byStem.get(stem) ?? byStem.get(stem.replace(PICK_UP, '')) ?? [];
    const beside = named.filter(({ path }) => dirname(path) === dirname(audio));
    if (beside.length > 0) return beside;
    // Truth in another folder counts only where the name leaves no doubt.
    const free = named.filter((truth) => !audioPlaces.has(join(dirname(truth.path), truth.stem)));
    const folders = (list: readonly string[]): number => new Set(list.map((path) => dirname(path))).size;
    return folders(free.map(({ path }) => path)) === 1 && folders(audioFolders.get(stem) ?? []) === 1 ? free : [];
  };
  const wholeOfStem = (audio: string): TruthFile[] => {
    const ending = BACH10_STEMS.find((candidate) => candidate.test(stemOf(audio)));
    const named = ending && byStem.get(stemOf(audio).replace(ending, ''));
    return (named ?? []).filter(({ path }) => dirname(path) === dirname(audio) && BACH10_TRUTH.test(path));
  };
  const partsOfMix = (mix: string): TruthFile[] =>
    truths.filter(
      ({ path, stem }) =>
        dirname(path) === dirname(mix) &&
        /\.midi?$/i.test(path) &&
        audioPlaces.has(join(dirname(path), stem)) &&
        !DRUM.test(stem),
    );

  const pairs: NamedPair[] = [];
  const reasons = new Map(truths.map(({ path }) => [path, 'no recording has its name']));
  for (const audio of audios) {
    const candidates = candidatesFor(audio);
    const rank = Math.min(...candidates.map((truth) => truth.rank));
    const chosen =
      candidates.length > 0
        ? candidates.filter((truth) => truth.rank === rank)
        : stemOf(audio) === 'mix'
          ? partsOfMix(audio)
          : wholeOfStem(audio);
    const names = chosen.map(({ path }) => basename(path)).join(' and ');
    for (const { path } of candidates) reasons.set(path, `the truth is taken from ${names}`);
    if (chosen.length > 0) pairs.push({ audio, truth: chosen.map(({ path }) => path) });
    else reasons.set(audio, 'no truth has its name');
  }
  const used = new Set(pairs.flatMap(({ audio, truth }) => [audio, ...truth]));
  const leftOut = paths
    .filter((path) => !used.has(path))
    .map((path) => ({ path, reason: reasons.get(path) ?? 'neither audio nor truth, by its ending' }));
  return { pairs, leftOut };
}
