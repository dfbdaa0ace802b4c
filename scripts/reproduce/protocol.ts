// How both papers of Kraft and Zölzer count: sets of MIDI notes, on the truth's grid of 10 ms.
import type { AnnotatedFrame } from '../../music/measures/annotation.ts';
import { alignFrames } from '../../music/measures/time-grid.ts';
import { hzToMidi } from '../../music/pitch-scale.ts';

export interface Counts {
  readonly hits: number;
  readonly estimated: number;
  readonly expected: number;
}

/** Percentages. */
export interface Figures {
  readonly f: number;
  readonly precision: number;
  readonly recall: number;
  readonly accuracy?: number;
}

/** With `chroma`, the sets are of pitch classes, so notes an octave apart count once. */
export function countFrames(
  truth: readonly AnnotatedFrame[],
  estimate: readonly AnnotatedFrame[],
  chroma: boolean,
): Counts {
  const setOf = (frame?: AnnotatedFrame): Set<number> =>
    new Set(frame?.pitches.map(({ hz }) => Math.round(hzToMidi(hz)) % (chroma ? 12 : Infinity)));
  const counts = { hits: 0, estimated: 0, expected: 0 };
  for (const [at, frame] of alignFrames(truth, estimate).entries()) {
    const [found, wanted] = [setOf(frame), setOf(truth[at])];
    counts.hits += [...found].filter((note) => wanted.has(note)).length;
    counts.estimated += found.size;
    counts.expected += wanted.size;
  }
  return counts;
}

const sumOf = <Item>(items: readonly Item[], read: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + read(item), 0);

/** The 2014 paper, section 3.2: the counts of all tracks are added up. */
export function pooled(tracks: readonly Counts[]): Required<Figures> {
  const [hits, estimated, expected] = (['hits', 'estimated', 'expected'] as const).map((key) =>
    sumOf(tracks, (counts) => counts[key]),
  );
  const percentOf = (whole: number): number => (whole > 0 ? (100 * hits) / whole : 0);
  return {
    f: percentOf((estimated + expected) / 2),
    precision: percentOf(estimated),
    recall: percentOf(expected),
    accuracy: percentOf(estimated + expected - hits),
  };
}

/** The 2015 paper, section 3: the mean of the tracks' scores. */
export function meanOfTracks(tracks: readonly Counts[]): Required<Figures> {
  const mean = (key: keyof Figures): number => sumOf(tracks, (counts) => pooled([counts])[key]) / tracks.length;
  return { f: mean('f'), precision: mean('precision'), recall: mean('recall'), accuracy: mean('accuracy') };
}
