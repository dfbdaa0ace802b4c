import { createAllocator } from '../../dsp/allocator.ts';
import { parabolaOffset } from '../../dsp/maxima.ts';
import { defineNode, param, port, type FormatOf } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { semitones, vector } from '../ports.ts';

const ONSET_COLUMNS = ['strength', 'shift'];
/** Frames on each side that a peak must beat. */
const PEAK_RADIUS = 2;

/** For nodes that read this one's output at a port named `onsets`. */
export function checkOnsets(
  format: FormatOf<typeof vector> | undefined,
  reject: (port: string, fault: string) => never,
): void {
  if (!format || (format.columns.join() === ONSET_COLUMNS.join() && format.rows === MIDI_NOTES)) return;
  reject('onsets', `must have the columns ${ONSET_COLUMNS.join(' and ')} for each MIDI note, as pick-onsets gives.`);
}

export default defineNode({
  type: 'pick-onsets',
  family: 'tracking',
  purpose: 'Finds the moments at which notes start, in a likelihood for each note.',
  inputs: { likelihood: port(semitones, 'The likelihood that each note starts.') },
  outputs: {
    onsets: port(
      vector,
      'For each MIDI note: the strength of an onset in this frame or 0, and its seconds from the frame.',
    ),
  },
  params: {
    threshold: param.number({
      description: 'The least likelihood of an onset.',
      default: 0.6,
      min: 0.01,
      max: 1,
      tooLow: 'Notes are split, and overtones become notes.',
      tooHigh: 'Short and soft notes are missed.',
    }),
    moment: param.choice({
      description: 'When an onset is reported.',
      choices: {
        peak: 'At the likelihood’s peak, placed between frames. It looks two frames ahead.',
        rise: 'In each frame above the threshold, with no look-ahead. The tracker takes the first that is strong enough.',
      },
      default: 'peak',
    }),
    lag: param.number({
      description: 'How long after the true onset that moment usually comes. Onsets are dated back by this.',
      unit: 's',
      default: 0,
      min: -0.1,
      max: 0.2,
      tooLow: 'Notes are dated late.',
      tooHigh: 'Notes are dated early.',
    }),
  },
  formats: () => ({ onsets: { columns: ONSET_COLUMNS, rows: MIDI_NOTES, firstMidi: 0 } }),
  neighbours: ({ params }) => ({ before: PEAK_RADIUS, after: params.moment === 'peak' ? PEAK_RADIUS : 0 }),
  perFrame({ params: { threshold, moment, lag }, formats }) {
    const hop = formats.likelihood.hop / formats.likelihood.sampleRate;
    const allocate = createAllocator(2 * MIDI_NOTES);
    const none = allocate();
    return ({ likelihood: { salience } }, { neighbour }) => {
      let onsets = none;
      const at = (offset: number, midi: number): number => neighbour(offset)?.likelihood.salience[midi] ?? 0;
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        const height = salience[midi];
        if (height < threshold) continue;
        let shift = 0;
        if (moment === 'peak') {
          if (Math.max(at(-2, midi), at(-1, midi)) >= height || Math.max(at(1, midi), at(2, midi)) > height) continue;
          shift = hop * parabolaOffset(at(-1, midi), height, at(1, midi));
        }
        if (onsets === none) onsets = allocate();
        onsets[2 * midi] = height;
        onsets[2 * midi + 1] = shift - lag;
      }
      return { onsets };
    };
  },
});
