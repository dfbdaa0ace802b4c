import { InputError } from '../../graph-runtime/errors.ts';
import type { LagPeak } from '../ports.ts';

/** The channel in which to look for a peak's multiples. A lag function of one channel serves the peaks of any. */
export function channelOf(channels: readonly Float32Array[], peak: LagPeak): Float32Array {
  const values = channels.length === 1 ? channels[0] : channels.at(peak.channel);
  if (values && peak.lag < values.length) return values;
  throw new InputError('a peak lies outside the lag function. Wire "lag" to the one that the peaks came from.');
}
