// From the flags for a part and its beat to a job's fields, and from the beat that was found to words.
import { UsageError } from '../../../library/usage-error.ts';
import type { Beat } from '../../../music/beat.ts';
import type { RecordingJob } from '../../jobs/encode-recording.ts';
import type { RunFlags } from './flags.ts';

export type Timing = Pick<RecordingJob, 'part' | 'tempo' | 'firstBeat' | 'quantise'>;

export function timingOf(flags: RunFlags): Timing {
  const { from, to, fromZero, tempo, firstBeat, strength } = flags;
  const grid = flags.quantise ?? flags.quantize;
  if (to !== undefined && to <= (from ?? 0))
    throw new UsageError(`--to must be later than --from, but the part would go from ${from ?? 0} s to ${to} s.`);
  if (fromZero && from === undefined) throw new UsageError('--from-zero counts times from --from, so it needs that.');
  if (strength !== undefined && !grid) throw new UsageError('--strength needs a grid, as in --quantise 1/16.');
  const part = (from ?? to) === undefined ? undefined : { from: from ?? 0, to, fromZero };
  return { part, tempo, firstBeat, quantise: grid && { grid, strength } };
}

export function describeBeat({ tempo, firstBeat }: Beat): string {
  return `${Number(tempo.toFixed(3))} beats a minute, the first at ${firstBeat.toFixed(3)} s`;
}

export function noBeatAdvice({ tempo, quantise }: Timing): string {
  const isGiven = typeof tempo === 'number';
  const finding = isGiven ? `The notes do not keep to ${tempo} beats a minute` : 'The notes have no steady beat';
  const outcome = quantise ? 'they are not quantised' : 'they keep their seconds, on a grid that means nothing';
  return `${finding}, so ${outcome}. To set one yourself, give ${isGiven ? '' : '--tempo BPM and '}--first-beat TIME.`;
}
