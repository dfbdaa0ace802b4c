import type { AnnotatedFrame, AnnotatedNote, Annotation } from './annotation.ts';
import { METHOD } from './method.ts';

type Frames = readonly AnnotatedFrame[];

/** The estimate's nearest frame at each of the reference's times; `undefined` before its first and after its last. */
export function alignFrames(reference: Frames, estimate: Frames): readonly (AnnotatedFrame | undefined)[] {
  // The closeness is that of numpy.allclose, which mir_eval applies.
  const close = ({ time }: AnnotatedFrame, index: number): boolean =>
    Math.abs(estimate[index].time - time) <= 1e-8 + 1e-5 * Math.abs(time);
  if (reference.length === estimate.length && reference.every(close)) return estimate;
  const last = estimate.length - 1;
  let at = 0;
  return reference.map(({ time }) => {
    if (last < 0 || time < estimate[0].time || time > estimate[last].time) return undefined;
    while (at < last && estimate[at].time / 2 + estimate[at + 1].time / 2 < time) at++;
    return estimate[at];
  });
}

/** Its frames, and silent ones from 0 up to `end` seconds if it is known to be silent around them. */
export function framesUpTo({ frames, silentHop }: Annotation, end: number): Frames | undefined {
  if (!frames?.length || !silentHop) return frames;
  const [first, last] = [frames[0].time, frames[frames.length - 1].time];
  const silence = (from: number, seconds: number, step: number): AnnotatedFrame[] =>
    Array.from({ length: Math.floor(seconds / silentHop + 1e-6) }, (_, at) => ({
      time: Math.max(0, from + (at + 1) * step),
      pitches: [],
    }));
  return silence(first, first, -silentHop)
    .reverse()
    .concat(frames, silence(last, end - last, silentHop));
}

/** Every 10 ms from 0 up to `end` seconds. */
export function regularTimes(end: number): number[] {
  const length = Math.ceil(end * METHOD.framesPerSecond);
  return Array.from({ length }, (_, index) => index / METHOD.framesPerSecond);
}

/**
 * The notes that sound at each of the rising `times`: from their onset up to, but not at, their offset. Notes of equal
 * frequency count once.
 */
export function framesOfNotes(notes: readonly AnnotatedNote[], times: readonly number[]): AnnotatedFrame[] {
  const byOnset = notes.toSorted((a, b) => a.onset - b.onset);
  let next = 0;
  let sounding: AnnotatedNote[] = [];
  let pitches: AnnotatedNote[] = [];
  return times.map((time) => {
    const started = next;
    while (next < byOnset.length && byOnset[next].onset <= time) sounding.push(byOnset[next++]);
    if (next > started || sounding.some(({ offset }) => offset <= time)) {
      sounding = sounding.filter(({ offset }) => offset > time);
      pitches = sounding.filter(({ hz }, index) => sounding.findIndex((note) => note.hz === hz) === index);
    }
    return { time, pitches };
  });
}
