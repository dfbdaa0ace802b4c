import { maximumOf } from '../../dsp/maxima.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import type { Pitch } from '../../music/notes.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { pitches } from '../ports.ts';
import { asSemitones, pitchAt, salienceTypes, tuningInput } from '../salience/as-semitones.ts';

export default defineNode({
  type: 'threshold',
  family: 'tracking',
  purpose: 'Decides which semitones sound, by an absolute and a relative threshold, with hysteresis if wanted.',
  paper: 'Kraft and Zölzer 2015, section 2.5; Degani et al. 2014, section 3.1',
  inputs: { salience: port(salienceTypes, 'From any salience stage.'), tuning: tuningInput },
  outputs: { pitches: port(pitches, 'The semitones that pass.') },
  params: {
    threshold: param.number({
      description: 'The salience that a pitch must exceed.',
      default: 0,
      min: 0,
      max: 1e6,
      scalesWith: 'salience',
      tooLow: 'False pitches get in.',
      tooHigh: 'Quiet notes are lost.',
    }),
    relativeThreshold: param.number({
      description: 'The share of the frame’s highest salience that a pitch must reach.',
      default: 0,
      min: 0,
      max: 1,
      tooLow: 'Partials of loud notes get in.',
      tooHigh: 'Only the loudest note remains.',
    }),
    release: param.number({
      description: 'Hysteresis: once a pitch sounds, both thresholds are lowered to this share. 1 turns it off.',
      default: 1,
      min: 0,
      max: 1,
      tooLow: 'Notes hang on through their reverberation.',
      tooHigh: 'Notes near the threshold flicker.',
    }),
  },
  perFrame({ params }) {
    const sounding = new Uint8Array(MIDI_NOTES);
    return borrowing((inputs) => {
      const rated = asSemitones(inputs.salience, inputs.tuning);
      const least = params.relativeThreshold * maximumOf(rated.salience);
      const passed: Pitch[] = [];
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        const share = sounding[midi] ? params.release : 1;
        sounding[midi] = Number(
          rated.salience[midi] > share * params.threshold && rated.salience[midi] >= share * least,
        );
        if (sounding[midi]) passed.push(pitchAt(rated, midi, inputs.tuning));
      }
      return { pitches: passed };
    });
  },
});
