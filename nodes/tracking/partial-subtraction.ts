import { copierOf } from '../../dsp/allocator.ts';
import { hasPartial, learnMedians } from '../../dsp/note-rules.ts';
import { learnWeights, partialSteps, powerOf, subtractPartials } from '../../dsp/partial-weights.ts';
import { defineNode, framesIn, optionalPort, port, timeOf } from '../../graph-runtime/declare/index.ts';
import type { Pitch } from '../../music/notes.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { pitches, semitones, vector } from '../ports.ts';
import { asSemitones, newSemitoneArray, pitchAt, salienceTypes, tuningInput } from '../salience/as-semitones.ts';
import { ruleParams, weightParams } from './partial-subtraction-params.ts';
import { ROW_FOR_EACH_NOTE, startingTable, startParams, weightsFormat } from './starting-partials.ts';

const SILENT = -1;

export default defineNode({
  type: 'partial-subtraction',
  family: 'tracking',
  purpose: 'Turns notes on and off from the lowest up, and takes each playing note’s partials from the notes above.',
  details:
    'It learns the partials’ weights and each note’s usual level as it goes, and never looks ahead. ' +
    'The part `note-tracker` is the same method as a subpatch, with a node for each step.',
  paper: 'Robertson and Plumbley 2009, sections 2.3 to 2.5, Eq. 1 to 5',
  equation: 'P(m) = Σk Wm(k) · A(m + h[k]);  A(m + h[k]) ← A(m + h[k]) − Wm(k) · A(m)',
  latex: String.raw`P(m) = \sum_k W_m(k) \, A(m + h[k]) \\ A(m + h[k]) \leftarrow \\ A(m + h[k]) - W_m(k) \, A(m)`,
  inputs: {
    amplitudes: port(
      salienceTypes,
      'The amplitude of each note and of its partials (A). Without a partial, no note starts.',
    ),
    heard: optionalPort(salienceTypes, 'This frame’s peaks, without decay. Unwired, every amplitude counts as a peak.'),
    tuning: tuningInput,
  },
  outputs: {
    pitches: port(pitches, 'The playing notes, with their power as salience.'),
    power: port(semitones, 'The power of every note, once the partials of lower notes are gone (P).'),
    residual: port(semitones, 'The amplitudes that no playing note explains.'),
    weights: port(vector, 'Each note’s learned partials, relative to its fundamental (W).'),
    medians: port(vector, 'Each note’s running medians.'),
  },
  params: { ...ruleParams, ...weightParams, ...startParams },
  formats: ({ params, reject }) => ({
    weights: weightsFormat(params, reject),
    medians: { ...ROW_FOR_EACH_NOTE, columns: ['amplitude', 'power'] },
  }),
  perFrame({ params, formats }) {
    const steps = partialSteps(params.partials);
    const weights = startingTable(params);
    const counts = new Float32Array(MIDI_NOTES);
    const medians = Float32Array.from({ length: 2 * MIDI_NOTES }, (_, at) =>
      at % 2 === 0 ? params.startingAmplitude : params.startingPower,
    );
    const learningFrames = framesIn(params.learningTime, formats.amplitudes);
    const feedbackStep = params.feedback * timeOf(1, formats.amplitudes);
    const riseFrames = Math.max(1, framesIn(params.riseTime, formats.amplitudes));
    const earlier = Array.from({ length: riseFrames }, () => new Float32Array(MIDI_NOTES));
    let now = new Float32Array(MIDI_NOTES);
    const ages = new Float64Array(MIDI_NOTES).fill(SILENT);
    const rest = new Float32Array(MIDI_NOTES);
    const [copyRest, copyWeights, copyMedians] = [rest, weights, medians].map(copierOf);
    return (inputs) => {
      const { salience: amplitudes, hz } = asSemitones(inputs.amplitudes, inputs.tuning);
      const heard = inputs.heard ? asSemitones(inputs.heard, inputs.tuning).salience : amplitudes;
      const power = { salience: newSemitoneArray(), hz };
      const playing: Pitch[] = [];
      now.set(amplitudes);
      rest.set(amplitudes);
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        const notePower = (power.salience[midi] = powerOf(rest, weights, steps, midi));
        if (ages[midi] !== SILENT) {
          ages[midi] = notePower <= params.offPower * medians[2 * midi + 1] ? SILENT : ages[midi] + 1;
        } else if (
          heard[midi] > 0 &&
          rest[midi] > params.onAmplitude * medians[2 * midi] &&
          notePower > params.onPower * medians[2 * midi + 1]
        ) {
          // Eq. 2 is taken before subtraction: otherwise the end of a note would make its partials rise.
          const hasRisen =
            powerOf(now, weights, steps, midi) > params.onRise * powerOf(earlier[0], weights, steps, midi);
          if (hasRisen && hasPartial(heard, midi, steps)) ages[midi] = 0;
        }
        if (ages[midi] === SILENT) continue;
        playing.push(pitchAt(power, midi, inputs.tuning));
        if (rest[midi] <= 0) continue;
        if (ages[midi] <= learningFrames) {
          learnWeights(rest, weights, steps, midi, counts, params);
          learnMedians(medians, midi, rest[midi], notePower, params.medianRate);
        }
        subtractPartials(rest, weights, steps, midi, feedbackStep, params);
      }
      earlier.push(now);
      now = earlier.shift() ?? now;
      const residual = { salience: copyRest(), hz };
      return { pitches: playing, power, residual, weights: copyWeights(), medians: copyMedians() };
    };
  },
});
