import { defineNode, framesIn, param, port, timeOf } from '../../graph-runtime/declare/index.ts';
import type { Pitch } from '../../music/notes.ts';
import { MIDI_NOTES, midiToHz } from '../../music/pitch-scale.ts';
import { pitches } from '../ports.ts';
import { salienceTypes, tuningInput, usableTuning } from '../salience/as-semitones.ts';
import { nearestMeasured, oncePerFrame } from './nearby-frames.ts';

export default defineNode({
  type: 'hmm-tracking',
  family: 'tracking',
  purpose: 'Decides which semitones sound with a hidden Markov model of two states, on and off, for each.',
  details:
    'Each frame gives evidence from −1 at no salience, through 0 at the threshold, towards 1. ' +
    'A frame takes the state that it has on the best path up to `delay` later (fixed-lag Viterbi), so the node streams. ' +
    'The recording starts in either state.',
  paper: 'Proposed by Kraft and Zölzer 2014, section 3',
  equation: 'best path = argmax Σ on(t) · (S − T) / (S + T) · hop − switchCost · switches',
  latex: String.raw`\text{best path} = \arg\max \\ \sum_t \text{on}(t) \, \frac{S - T}{S + T} \, \text{hop} \\ {} - \text{switchCost} \cdot \text{switches}`,
  inputs: { salience: port(salienceTypes, 'From any salience stage.'), tuning: tuningInput },
  outputs: { pitches: port(pitches, 'The semitones that are on. In a gap, the frequency is that last measured.') },
  params: {
    threshold: param.number({
      description: 'The salience at which on and off are equally likely (T).',
      default: 0.2,
      min: 1e-9,
      max: 1e6,
      logarithmic: true,
      scalesWith: 'salience',
      tooLow: 'Steady false pitches get in.',
      tooHigh: 'Quiet notes are lost.',
    }),
    switchCost: param.number({
      description: 'How unlikely a change of state is, as the duration of full evidence that makes up for it.',
      unit: 's',
      default: 0.025,
      min: 0,
      max: 1,
      tooLow: 'Notes flicker, as with a plain threshold.',
      tooHigh: 'Short notes are lost, and repeated ones merge.',
    }),
    delay: param.number({
      description: 'How long a decision waits for later evidence, rounded to whole frames.',
      unit: 's',
      default: 0.25,
      min: 0,
      max: 2,
      tooLow: 'Notes start late, and gaps stay open.',
      tooHigh: 'The latency grows.',
    }),
  },
  neighbours: ({ params, formats }) => ({ before: 0, after: framesIn(params.delay, formats.salience) }),
  perFrame({ params: { threshold, switchCost, delay }, formats }) {
    const after = framesIn(delay, formats.salience);
    const cost = switchCost / timeOf(1, formats.salience);
    const observe = oncePerFrame((rated) => ({
      ...rated,
      evidence: rated.salience.map((salience) => (salience > 0 ? (salience - threshold) / (salience + threshold) : -1)),
    }));
    // With two states, Viterbi needs only by how much the best path through "on" leads that through "off".
    // From one frame to the next, that lead is limited to the cost of switching.
    const carried = (lead: number): number => (lead > cost ? cost : lead < -cost ? -cost : lead);
    const leads = new Float64Array(MIDI_NOTES);
    const lastHz = new Float32Array(MIDI_NOTES);
    return ({ tuning }, { neighbour }) => {
      const ahead: ReturnType<typeof observe>[] = [];
      for (let inputs; ahead.length <= after && (inputs = neighbour(ahead.length));) ahead.push(observe(inputs));
      const [now] = ahead;
      const sounding: Pitch[] = [];
      for (let midi = 0; midi < MIDI_NOTES; midi++) {
        leads[midi] = carried(leads[midi]) + now.evidence[midi];
        let later = 0;
        if (Math.abs(leads[midi]) <= cost) {
          for (let at = ahead.length - 1; at > 0; at--) later = carried(later + ahead[at].evidence[midi]);
        }
        if (leads[midi] + later > 0) {
          lastHz[midi] = now.hz[midi] || lastHz[midi] || nearestMeasured(ahead, 0, midi);
          const hz = lastHz[midi] || midiToHz(midi, usableTuning(tuning));
          sounding.push({ hz, midi, salience: Math.max(0, now.salience[midi]) });
        } else {
          lastHz[midi] = 0;
        }
      }
      return { pitches: sounding };
    };
  },
});
