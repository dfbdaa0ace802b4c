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

/** URMP names a part `KIND_1_vn_01_Jupiter`, and the mix `AuMix_01_Jupiter_vn_vc`. */
const URMP = {
  truth: /^(?:notes|f0s)_(\d+_[a-z]+_\d+_.+)\.txt$/,
  part: /^ausep_\d+_[a-z]+_(\d+)_/,
  mix: /^aumix_(\d+)_[^_]+((?:_[a-z]+)*)/,
};
/** vocadito has two annotators, of whom this is the first. */
const VOCADITO_TRUTH = /^(vocadito_\d+)_(f0|notesa1)\.csv$/;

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

/** One instrument of a Bach10 or URMP piece, whose score would flatter that of the mixes. */
export const isPart = (pair: NamedPair): boolean => voiceOf(pair) !== undefined || URMP.part.test(stemOf(pair.audio));

function asTruth(path: string): TruthFile[] {
  const name = comparable(basename(path));
  const urmp = URMP.truth.exec(name)?.[1];
  if (urmp) return [{ path, stem: `ausep_${urmp}`, rank: 0 }];
  const vocadito = VOCADITO_TRUTH.exec(name)?.[1];
  if (vocadito) return [{ path, stem: vocadito, rank: 1 }];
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
    const homes = free.map(({ path }) => (VOCADITO_TRUTH.test(comparable(basename(path))) ? dirname(path) : path));
    return folders(homes) === 1 && folders(audioFolders.get(stem) ?? []) === 1 ? free : [];
  };
  const wholeOfStem = (audio: string): TruthFile[] => {
    const ending = BACH10_STEMS.find((candidate) => candidate.test(stemOf(audio)));
    const named = ending && byStem.get(stemOf(audio).replace(ending, ''));
    return (named ?? []).filter(({ path }) => dirname(path) === dirname(audio) && BACH10_TRUTH.test(path));
  };
  const partsOfUrmp = (mix: string): TruthFile[] => {
    const [, piece, instruments] = URMP.mix.exec(stemOf(mix)) ?? [];
    const parts = truths.filter(
      ({ path, stem }) =>
        dirname(path) === dirname(mix) &&
        URMP.truth.test(comparable(basename(path))) &&
        URMP.part.exec(stem)?.[1] === piece,
    );
    // With an instrument missing, its notes would count as false alarms.
    const wanted = instruments.split('_').length - 1;
    return [...groupBy(parts, ({ path }) => comparable(basename(path)).split('_')[0]).values()]
      .filter((files) => files.length >= wanted)
      .flat();
  };
  const partsOfMix = (mix: string): TruthFile[] =>
    truths.filter(
      ({ path, stem }) =>
        dirname(path) === dirname(mix) &&
        /\.midi?$/i.test(path) &&
        audioPlaces.has(join(dirname(path), stem)) &&
        !DRUM.test(stem),
    );
  const sharedTruthFor = (audio: string): TruthFile[] => {
    if (stemOf(audio) === 'mix') return partsOfMix(audio);
    return URMP.mix.test(stemOf(audio)) ? partsOfUrmp(audio) : wholeOfStem(audio);
  };

  const pairs: NamedPair[] = [];
  const reasons = new Map(truths.map(({ path }) => [path, 'no recording has its name']));
  for (const audio of audios) {
    const candidates = candidatesFor(audio);
    const rank = Math.min(...candidates.map((truth) => truth.rank));
    const chosen = candidates.length > 0 ? candidates.filter((truth) => truth.rank === rank) : sharedTruthFor(audio);
    const names = chosen.map(({ path }) => basename(path)).join(' and ');
    for (const { path } of candidates) reasons.set(path, `the truth is taken from ${names}`);
    if (chosen.length > 0) pairs.push({ audio, truth: chosen.map(({ path }) => path) });
    else reasons.set(audio, URMP.mix.test(stemOf(audio)) ? 'not all of its parts have truth' : 'no truth has its name');
  }
  const used = new Set(pairs.flatMap(({ audio, truth }) => [audio, ...truth]));
  const leftOut = paths
    .filter((path) => !used.has(path))
    .map((path) => ({ path, reason: reasons.get(path) ?? 'neither audio nor truth, by its ending' }));
  return { pairs, leftOut };
}
