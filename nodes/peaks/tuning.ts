import { defineNode, param, port, timeOf } from '../../graph-runtime/declare/index.ts';
import { hzToMidi, STANDARD_TUNING_HZ } from '../../music/pitch-scale.ts';
import { peaks, value } from '../ports.ts';

export default defineNode({
  type: 'tuning',
  family: 'peaks',
  purpose: 'Estimates the frequency of A4 from how far the recording’s peaks lie from equal temperament.',
  details:
    'Each peak is an arrow on a circle of one semitone, as long as its amplitude, and their mean gives the deviation. ' +
    'So the result lies between 427.5 and 452.9 Hz. Live, it is a running estimate.',
  paper: 'Degani et al. 2014, Eq. 8 to 12',
  equation: 'tuning = 440 · 2^(D/12), D = ∠(Σ a·exp(2πj·12·log₂(f/440))) / 2π',
  latex: String.raw`\text{tuning} = 440 \cdot 2^{D/12} \\ D = \frac{1}{2\pi} \angle \sum a \, e^{2\pi j \cdot 12 \log_2(f/440)}`,
  inputs: { peaks: port(peaks, 'With refined frequencies.') },
  outputs: { tuning: port(value, 'Hz. It is 440 where there are no peaks.') },
  params: {
    memory: param.number({
      description: 'Live only: the time constant of the running mean.',
      unit: 's',
      default: 30,
      min: 0.1,
      max: 3600,
      logarithmic: true,
      tooLow: 'One bent note retunes everything.',
      tooHigh: 'It is slow to follow a change of instrument.',
    }),
  },
  summarise({ params, formats, live }) {
    const kept = live ? Math.exp(-timeOf(1, formats.peaks) / params.memory) : 1;
    const sum = { real: 0, imaginary: 0 };
    return {
      add(inputs) {
        sum.real *= kept;
        sum.imaginary *= kept;
        for (const { hz, amplitude } of inputs.peaks) {
          const angle = 2 * Math.PI * hzToMidi(hz);
          sum.real += amplitude * Math.cos(angle);
          sum.imaginary += amplitude * Math.sin(angle);
        }
      },
      result: () => ({ tuning: STANDARD_TUNING_HZ * 2 ** (Math.atan2(sum.imaginary, sum.real) / (2 * Math.PI) / 12) }),
    };
  },
});
