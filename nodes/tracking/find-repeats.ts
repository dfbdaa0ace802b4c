import { createAllocator } from '../../dsp/allocator.ts';
import { type Clock, defineNode, framesIn, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import { judgeSeries, type OnsetCourse, reachOf, type SeriesSettings } from '../../music/onset-series.ts';
import { MIDI_NOTES, midiToHz } from '../../music/pitch-scale.ts';
import { semitones, spectrum } from '../ports.ts';
import { levelOfPitch, meanPartial } from './loudness.ts';

/** Seconds. Faster peaks are the roughness of one note. */
const SHORTEST_PERIOD = 0.09;
const QUICK_TIME = 0.04;
/** The bins of a Hann window's main lobe. Closer partials beat, and tell nothing of their note's level. */
const LOBE = 4;

const timesOf = (longestPeriod: number, clock: Clock): Pick<SeriesSettings, 'shortest' | 'longest' | 'quick'> => ({
  shortest: Math.max(2, framesIn(SHORTEST_PERIOD, clock)),
  longest: framesIn(longestPeriod, clock),
  quick: Math.max(1, framesIn(QUICK_TIME, clock)),
});

export default defineNode({
  type: 'find-repeats',
  family: 'tracking',
  purpose: 'Tells fast repeats from vibrato, where onsets come in an even series on one note.',
  details:
    'A wind instrument’s fast repeats overlap, so that their onsets are faint, and its vibrato pulses like them. Only ' +
    'between repeats does the level of the whole note dip deeply. A string that is struck again while it rings is told ' +
    'by the jump of its partials.',
  inputs: {
    likelihood: port(semitones, 'The likelihood that each note starts.'),
    spectrum: optionalPort(
      spectrum,
      'From a short window, for the notes’ levels. Unwired, or on a note too low for that window, every series is repeats.',
    ),
  },
  outputs: { likelihood: port(semitones, 'The same, with the peaks of repeats raised and those of vibrato removed.') },
  params: {
    threshold: param.number({
      description: 'The likelihood that each onset of a series must reach.',
      default: 0.15,
      min: 0.01,
      max: 1,
      tooLow: 'Tremolo becomes repeated notes.',
      tooHigh: 'Fast repeats merge.',
    }),
    strength: param.number({
      description: 'The likelihood to which repeats are raised.',
      default: 0.8,
      min: 0,
      max: 1,
      tooLow: 'The tracker still merges them.',
      tooHigh: 'They count as more certain than they are.',
    }),
    depth: param.number({
      description:
        'How far the level must dip between repeats. A sharp notch counts up to twice. A shallower series is vibrato.',
      unit: 'dB',
      default: 5,
      min: 0,
      max: 40,
      tooLow: 'A held note is split at each pulse.',
      tooHigh: 'Fast repeats merge.',
    }),
    longestPeriod: param.number({
      description: 'The longest step of a series. The node looks 2.4 times as far ahead, and 0.2 s more.',
      unit: 's',
      default: 0.24,
      min: 0.1,
      max: 1,
      tooLow: 'Slower repeats merge.',
      tooHigh: 'The beating of a pad becomes repeated notes.',
    }),
  },
  neighbours({ params, formats }) {
    const frames = reachOf({ ...params, ...timesOf(params.longestPeriod, formats.likelihood) });
    return { before: frames, after: frames };
  },
  perFrame({ params, formats }) {
    const { threshold, strength } = params;
    const format = formats.spectrum;
    const settings = { ...params, ...timesOf(params.longestPeriod, formats.likelihood) };
    const allocate = createAllocator(MIDI_NOTES);

    return (inputs, { neighbour }) => {
      const { salience, hz } = inputs.likelihood;
      function courseOf(midi: number): OnsetCourse {
        const pitch = midiToHz(midi);
        const isResolved = format && pitch >= (LOBE * format.sampleRate) / format.frameSize;
        const read = (measure: typeof levelOfPitch, offset: number): number => {
          const magnitudes = neighbour(offset)?.spectrum;
          return magnitudes && isResolved ? measure(magnitudes, format, pitch) : 0;
        };
        return {
          likelihood: (offset) => neighbour(offset)?.likelihood.salience[midi] ?? 0,
          level: (offset) => read(levelOfPitch, offset),
          partials: (offset) => read(meanPartial, offset),
        };
      }
      let judged = salience;
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        if (salience[midi] < threshold) continue;
        const verdict = judgeSeries(courseOf(midi), settings);
        if (!verdict) continue;
        if (judged === salience) (judged = allocate()).set(salience);
        judged[midi] = verdict === 'repeat' ? strength : 0;
      }
      return { likelihood: judged === salience ? inputs.likelihood : { salience: judged, hz } };
    };
  },
});
