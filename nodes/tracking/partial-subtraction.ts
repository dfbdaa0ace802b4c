import { copierOf } from '../../dsp/allocator.ts';
import { hasPartial, NoteRules } from '../../dsp/note-rules.ts';
import { NOTES_AND_PARTIALS, PARTIAL_STEPS, PartialWeights } from '../../dsp/partial-weights.ts';
import { defineNode, framesIn, optionalPort, port, timeOf } from '../../graph-runtime/declare/index.ts';
import type { Pitch } from '../../music/notes.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { pitches, semitones, vector } from '../ports.ts';
import { asSemitones, newSemitoneArray, pitchAt, salienceTypes, tuningInput } from '../salience/as-semitones.ts';
import { ruleParams, weightParams } from './partial-subtraction-params.ts';

const SILENT = -1;
const rowForEachNote = { rows: MIDI_NOTES, firstMidi: 0 };

export default defineNode({
  type: 'partial-subtraction',
  family: 'tracking',
  purpose: 'Turns notes on and off from the lowest up, and takes each playing note’s partials from the notes above.',
  details:
    'It learns the partials’ weights and each note’s usual level as it goes, and never looks ahead. ' +
    'Power, rules, subtraction and learning are one node because each note’s decision changes the next one’s input.',
  paper: 'Robertson and Plumbley 2009, sections 2.3 to 2.5, Eq. 1 to 5',
  equation: 'P(m) = Σk Wm(k) · A(m + h[k]);  A(m + h[k]) ← A(m + h[k]) − Wm(k) · A(m)',
  inputs: {
    amplitudes: port(salienceTypes, 'The amplitude of each note (A).'),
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
  params: { ...ruleParams, ...weightParams },
  formats: () => ({
    weights: { ...rowForEachNote, columns: PARTIAL_STEPS.map((_, at) => `partial ${at + 1}`) },
    medians: { ...rowForEachNote, columns: ['amplitude', 'power'] },
  }),
  perFrame({ params, formats }) {
    const weights = new PartialWeights(params);
    const rules = new NoteRules(params);
    const learningFrames = framesIn(params.learningTime, formats.amplitudes);
    const feedbackStep = params.feedback * timeOf(1, formats.amplitudes);
    const riseFrames = Math.max(1, framesIn(params.riseTime, formats.amplitudes));
    const earlier = Array.from({ length: riseFrames }, () => new Float32Array(NOTES_AND_PARTIALS));
    let now = new Float32Array(NOTES_AND_PARTIALS);
    const ages = new Float64Array(MIDI_NOTES).fill(SILENT);
    const rest = new Float32Array(NOTES_AND_PARTIALS);
    const [copyRest, copyWeights, copyMedians] = [rest.subarray(0, MIDI_NOTES), weights.table, rules.medians].map(
      copierOf,
    );
    return (inputs) => {
      const { salience: amplitudes, hz } = asSemitones(inputs.amplitudes, inputs.tuning);
      const heard = inputs.heard ? asSemitones(inputs.heard, inputs.tuning).salience : amplitudes;
      const power = { salience: newSemitoneArray(), hz };
      const playing: Pitch[] = [];
      now.set(amplitudes);
      rest.set(amplitudes);
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        const notePower = (power.salience[midi] = weights.power(rest, midi));
        if (ages[midi] !== SILENT) {
          ages[midi] = rules.ends(midi, notePower) ? SILENT : ages[midi] + 1;
        } else if (heard[midi] > 0 && rules.isLoudEnough(midi, rest[midi], notePower)) {
          // Eq. 2 is taken before subtraction: otherwise the end of a note would make its partials rise.
          const hasRisen = weights.power(now, midi) > params.onRise * weights.power(earlier[0], midi);
          if (hasRisen && hasPartial(heard, midi)) ages[midi] = 0;
        }
        if (ages[midi] === SILENT) continue;
        playing.push(pitchAt(power, midi, inputs.tuning));
        if (rest[midi] <= 0) continue;
        if (ages[midi] <= learningFrames) {
          weights.learn(rest, midi);
          rules.learn(midi, rest[midi], notePower);
        }
        weights.subtract(rest, midi, feedbackStep);
      }
      earlier.push(now);
      now = earlier.shift() ?? now;
      const residual = { salience: copyRest(), hz };
      return { pitches: playing, power, residual, weights: copyWeights(), medians: copyMedians() };
    };
  },
});
