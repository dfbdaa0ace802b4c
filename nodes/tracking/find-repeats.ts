import { createAllocator } from '../../dsp/allocator.ts';
import { defineNode, framesIn, optionalPort, param, port } from '../../graph-runtime/declare/index.ts';
import { type OnsetCourse, SERIES, SeriesJudge } from '../../music/onset-series.ts';
import { MIDI_NOTES, midiToHz } from '../../music/pitch-scale.ts';
import { semitones, spectrum } from '../ports.ts';
import { levelOfPitch } from './loudness.ts';

/** Seconds. Faster peaks are the roughness of one note. */
const SHORTEST_PERIOD = 0.09;
/** Seconds before and after an onset in which its note dips and recovers. */
const SWING_TIME = 0.08;

export default defineNode({
  type: 'find-repeats',
  family: 'tracking',
  purpose: 'Tells fast repeats from vibrato, where onsets come in an even series on one note.',
  details:
    'A wind instrument’s fast repeats overlap, so that their onsets are faint, and its vibrato pulses like them. Only ' +
    'between repeats does the level of the whole note dip deeply.',
  inputs: {
    likelihood: port(semitones, 'The likelihood that each note starts.'),
    spectrum: optionalPort(spectrum, 'From a short window, for the notes’ levels. Unwired, every series is repeats.'),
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
      description: 'The longest step of a series. The node looks a little more than twice as far ahead.',
      unit: 's',
      default: 0.24,
      min: 0.1,
      max: 1,
      tooLow: 'Slower repeats merge.',
      tooHigh: 'The beating of a pad becomes repeated notes.',
    }),
  },
  neighbours({ params, formats }) {
    const frames = framesIn((SERIES - 1) * params.longestPeriod + 3 * SWING_TIME, formats.likelihood) + SERIES;
    return { before: frames, after: frames };
  },
  perFrame({ params, formats }) {
    const { threshold, strength } = params;
    const [shortest, longest, swingFrames] = [SHORTEST_PERIOD, params.longestPeriod, SWING_TIME].map((time) =>
      framesIn(time, formats.likelihood),
    );
    const judge = new SeriesJudge({ ...params, shortest: Math.max(2, shortest), longest, swingFrames });
    const allocate = createAllocator(MIDI_NOTES);

    return (inputs, { neighbour }) => {
      const { salience, hz } = inputs.likelihood;
      const courseOf = (midi: number): OnsetCourse => ({
        likelihood: (offset) => neighbour(offset)?.likelihood.salience[midi] ?? 0,
        level(offset) {
          const magnitudes = neighbour(offset)?.spectrum;
          return magnitudes && formats.spectrum ? levelOfPitch(magnitudes, formats.spectrum, midiToHz(midi)) : 0;
        },
      });
      let judged = salience;
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        if (salience[midi] < threshold) continue;
        const verdict = judge.verdict(courseOf(midi));
        if (!verdict) continue;
        if (judged === salience) (judged = allocate()).set(salience);
        judged[midi] = verdict === 'repeat' ? strength : 0;
      }
      return { likelihood: judged === salience ? inputs.likelihood : { salience: judged, hz } };
    };
  },
});
