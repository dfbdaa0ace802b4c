import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { semitones, vector } from '../ports.ts';
import { ruleParams } from '../tracking/partial-subtraction-params.ts';
import { ROW_FOR_EACH_NOTE } from '../tracking/starting-partials.ts';

export default defineNode({
  type: 'starting-medians',
  family: 'subtraction',
  purpose: 'Gives every note the same median amplitude and power, for a `delay` to start from.',
  paper: 'Robertson and Plumbley 2009, section 2.4',
  inputs: { amplitudes: port(semitones, 'It sets the frame rate, and the scale of both values.') },
  outputs: { medians: port(vector, 'Each note’s medians of amplitude and power.') },
  params: { startingAmplitude: ruleParams.startingAmplitude, startingPower: ruleParams.startingPower },
  formats: () => ({ medians: { ...ROW_FOR_EACH_NOTE, columns: ['amplitude', 'power'] } }),
  perFrame({ params }) {
    const starts = [params.startingAmplitude, params.startingPower];
    const medians = Float32Array.from({ length: 2 * MIDI_NOTES }, (_, at) => starts[at % 2]);
    return () => ({ medians });
  },
});
