import { createAllocator } from '../../dsp/allocator.ts';
import { defineNode, framesIn, param, port } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { type Semitones, semitones } from '../ports.ts';

/** A series has at least this many faint onsets. One faint onset among clear ones is no repeat. */
const SERIES = 3;
/** Seconds. Faster peaks are the roughness of one note. */
const SHORTEST_PERIOD = 0.09;
/** The share by which one step of a series may differ from the others. */
const UNEVENNESS = 0.2;

/** How many peaks follow offset 0 at steps of `period` frames, which may be negative. */
function runLength(isPeak: (offset: number) => boolean, period: number): number {
  const slack = Math.max(1, Math.floor(UNEVENNESS * Math.abs(period)));
  let count = 0;
  for (let last = 0; count < SERIES - 1; count++) {
    let next = last + period - slack;
    while (next <= last + period + slack && !isPeak(next)) next++;
    if (next > last + period + slack) break;
    last = next;
  }
  return count;
}

export default defineNode({
  type: 'find-repeats',
  family: 'tracking',
  purpose: 'Strengthens faint onsets that come in a fast, even series on one note.',
  details:
    'A wind instrument’s fast repeats overlap, so that each alone could be a flutter of one note. Three in a row are not.',
  inputs: { likelihood: port(semitones, 'The likelihood that each note starts.') },
  outputs: { likelihood: port(semitones, 'The same, with the peaks of such series raised.') },
  params: {
    threshold: param.number({
      description: 'The likelihood that each onset of a series must reach.',
      default: 0.15,
      min: 0.01,
      max: 1,
      tooLow: 'Tremolo and vibrato become repeated notes.',
      tooHigh: 'Fast repeats merge.',
    }),
    strength: param.number({
      description: 'The likelihood to which they are raised.',
      default: 0.8,
      min: 0,
      max: 1,
      tooLow: 'The tracker still merges them.',
      tooHigh: 'They count as more certain than they are.',
    }),
    longestPeriod: param.number({
      description: 'The longest step of a series. The node looks twice as far ahead.',
      unit: 's',
      default: 0.24,
      min: 0.1,
      max: 1,
      tooLow: 'Slower repeats merge.',
      tooHigh: 'The beating of a pad becomes repeated notes.',
    }),
  },
  neighbours({ params, formats }) {
    const period = framesIn(params.longestPeriod, formats.likelihood);
    return { before: (SERIES - 1) * period + 1, after: (SERIES - 1) * period + 1 };
  },
  perFrame({ params: { threshold, strength, longestPeriod }, formats }) {
    const [shortest, longest] = [SHORTEST_PERIOD, longestPeriod].map((time) => framesIn(time, formats.likelihood));
    const allocate = createAllocator(MIDI_NOTES);

    function isInSeries(midi: number, neighbour: (offset: number) => { likelihood: Semitones } | undefined): boolean {
      const at = (offset: number): number => neighbour(offset)?.likelihood.salience[midi] ?? 0;
      const isPeak = (offset: number): boolean =>
        at(offset) >= threshold && at(offset) > at(offset - 1) && at(offset) >= at(offset + 1);
      const isFaint = (offset: number): boolean => at(offset) < strength && isPeak(offset);
      if (!isPeak(0)) return false;
      for (let period = Math.max(2, shortest); period <= longest; period++)
        if (isPeak(-period) && 1 + runLength(isFaint, -period) + runLength(isFaint, period) >= SERIES) return true;
      return false;
    }

    return (inputs, { neighbour }) => {
      const { salience, hz } = inputs.likelihood;
      let raised = salience;
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        if (salience[midi] < threshold || salience[midi] >= strength) continue;
        if (!isInSeries(midi, neighbour)) continue;
        if (raised === salience) (raised = allocate()).set(salience);
        raised[midi] = strength;
      }
      return raised === salience ? inputs : { likelihood: { salience: raised, hz } };
    };
  },
});
