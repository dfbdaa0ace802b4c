// A comparison as the bars of a piano roll.
import { hzToMidi } from '../pitch-scale.ts';
import type { AnnotatedNote } from './annotation.ts';
import type { FrameMatch } from './frames.ts';
import { UNMATCHED } from './matching.ts';
import { METHOD, type Tolerances } from './method.ts';
import { matchNotes } from './notes.ts';

export type Bar = readonly [start: number, end: number, midi: number];

export const VERDICTS = ['misses', 'falseAlarms', 'hits'] as const;
export type Roll = Readonly<Record<(typeof VERDICTS)[number], readonly Bar[]>>;

/** Neighbouring frames with the same verdict on one semitone make one bar. */
export function frameRoll(matches: readonly FrameMatch[]): Roll {
  const edge = (index: number): number => {
    if (matches.length < 2) return matches[0].time + (index - 0.5) / METHOD.framesPerSecond;
    const at = Math.min(Math.max(index, 1), matches.length - 1);
    return matches[at].time + (index - at - 0.5) * (matches[at].time - matches[at - 1].time);
  };
  const barsOf = (verdict: keyof Roll): Bar[] => {
    const runs: { first: number; last: number; midi: number }[] = [];
    const latest = new Map<number, (typeof runs)[number]>();
    matches.forEach((match, index) => {
      for (const midi of match[verdict].map(Math.round)) {
        const run = latest.get(midi);
        if (run && run.last >= index - 1) run.last = index;
        else latest.set(midi, runs[runs.push({ first: index, last: index, midi }) - 1]);
      }
    });
    return runs.map(({ first, last, midi }) => [Math.max(0, edge(first)), edge(last + 1), midi]);
  };
  return { hits: barsOf('hits'), falseAlarms: barsOf('falseAlarms'), misses: barsOf('misses') };
}

/** Judged by onset and pitch. A hit is drawn as it was estimated. */
export function noteRoll(
  reference: readonly AnnotatedNote[],
  estimate: readonly AnnotatedNote[],
  tolerances?: Partial<Tolerances>,
): Roll {
  const { estimateOf, referenceOf } = matchNotes(reference, estimate, undefined, tolerances);
  const bar = ({ onset, offset, hz }: AnnotatedNote): Bar => [onset, offset, Math.round(hzToMidi(hz))];
  return {
    hits: estimate.filter((_, index) => referenceOf[index] !== UNMATCHED).map(bar),
    falseAlarms: estimate.filter((_, index) => referenceOf[index] === UNMATCHED).map(bar),
    misses: reference.filter((_, index) => estimateOf[index] === UNMATCHED).map(bar),
  };
}
