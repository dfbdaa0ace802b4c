// Many pitch tracks, such as those of Tony and MedleyDB, list only the frames that have a pitch.
import { InputError } from '../../graph-runtime/errors.ts';
import type { AnnotatedFrame, Annotation } from '../../music/measures/annotation.ts';
import { median } from './median.ts';

/** Times that were rounded can make one step look like two. */
const LONGEST_STEP_HOPS = 2.5;
/** Rows that are further apart are no grid of frames. */
const WIDEST_HOP = 0.2;
/** A whole track may start at the centre of its first window. */
const LATEST_FIRST_CENTRE = 0.1;
const FINEST_HOP = 0.001;
const MOST_ADDED_FRAMES = 3e6;

/** The mean of the ordinary steps, which undoes the rounding of times. None where most steps are not alike. */
function hopOf(steps: readonly number[]): number | undefined {
  const usual = median(steps);
  const alike = steps.filter((step) => Math.abs(step - usual) <= 0.6 * usual);
  if (alike.length < 2 || 2 * alike.length <= steps.length || usual > WIDEST_HOP) return undefined;
  return Math.max(FINEST_HOP, alike.reduce((sum, step) => sum + step) / alike.length);
}

/** Puts silent frames into the gaps. A track that has gaps, or starts late, and lists no silence is silent at its ends too. */
export function withSilentGaps(frames: readonly AnnotatedFrame[], warn?: (words: string) => void): Annotation {
  const steps = frames.slice(1).map(({ time }, at) => time - frames[at].time);
  const hop = hopOf(steps);
  if (hop === undefined) return { frames };
  const isGap = (step: number): boolean => step > LONGEST_STEP_HOPS * hop;
  const gaps = steps.filter(isGap);
  const startsLate = isGap(frames[0].time) && frames[0].time > LATEST_FIRST_CENTRE;
  const voicedOnly = (gaps.length > 0 || startsLate) && frames.every(({ pitches }) => pitches.length > 0);
  if (gaps.length === 0 && !voicedOnly) return { frames };
  const seconds = gaps.reduce((sum, step) => sum + step - hop, voicedOnly ? frames[0].time : 0);
  if (seconds / hop > MOST_ADDED_FRAMES)
    throw new InputError(
      `its gaps last ${Math.round(seconds)} s, which is too long for frames ${hop.toPrecision(2)} s apart.`,
    );

  const filled: AnnotatedFrame[] = [];
  frames.forEach((frame, at) => {
    filled.push(frame);
    const parts = isGap(steps[at]) ? Math.round(steps[at] / hop) : 1;
    for (let part = 1; part < parts; part++)
      filled.push({ time: frame.time + (part * steps[at]) / parts, pitches: [] });
  });
  const places = gaps.length === 1 ? '1 gap' : `${gaps.length} gaps`;
  warn?.(
    voicedOnly
      ? `it lists only frames that have a pitch, so all other time counts as silence (${gaps.length > 0 ? `${places}, and ` : ''}both ends).`
      : `its frames have ${places}, of ${seconds.toFixed(2)} s in all. That time counts as silence.`,
  );
  return voicedOnly ? { frames: filled, silentHop: hop } : { frames: filled };
}
