import type { SpectralPeak } from '../../dsp/peaks.ts';
import { defineNode, param, port, timeOf } from '../../graph-runtime/declare/index.ts';
import { hzToMidi, STANDARD_TUNING_HZ } from '../../music/pitch-scale.ts';
import { peaks, value } from '../ports.ts';

/** The share of its amplitude with which a moving peak votes for 440 Hz, so that a few stray steady ones decide nothing. */
const MOVING_VOTE = 0.1;
/** Seconds. Live, the time constant of the running mean. */
const LIVE_MEMORY = 30;

export default defineNode({
  type: 'steady-tuning',
  family: 'peaks',
  purpose: 'Estimates the frequency of A4 like the tuning node, but only from peaks that hold still.',
  details:
    'Wide vibrato dwells at its turning points, which would put the estimate a quarter tone out. A peak counts if the ' +
    'frames before and after have it too, so give it frames about 50 ms apart. With no steady peaks the result is 440 Hz.',
  paper: 'Degani et al. 2014, Eq. 8 to 12',
  inputs: { peaks: port(peaks, 'With refined frequencies.') },
  outputs: { tuning: port(value, 'Hz, within a quarter tone of 440.') },
  params: {
    tolerance: param.number({
      description: 'How far a steady peak may move from one frame to the next.',
      unit: 'cents',
      default: 10,
      min: 0.1,
      max: 100,
      logarithmic: true,
      tooLow: 'No peak counts, and the result stays near 440 Hz.',
      tooHigh: 'Vibrato misleads it.',
    }),
    liveSpeed: param.number({
      description: 'Live only: how fast the estimate may move, or 0 for no limit.',
      unit: 'cents/s',
      default: 0,
      min: 0,
      max: 1000,
      tooLow: 'It takes long to reach the tuning of an instrument.',
      tooHigh: 'The first notes throw it about.',
    }),
  },
  summarise({ params, formats, live }) {
    const kept = live ? Math.exp(-timeOf(1, formats.peaks) / LIVE_MEMORY) : 1;
    const share = 2 ** (params.tolerance / 1200) - 1;
    const holds = (frame: readonly SpectralPeak[], hz: number): boolean =>
      frame.some((peak) => Math.abs(peak.hz - hz) <= share * hz);
    let before: readonly SpectralPeak[] = [];
    let current: readonly SpectralPeak[] = [];
    const mostCents = live && params.liveSpeed > 0 ? params.liveSpeed * timeOf(1, formats.peaks) : Infinity;
    let [real, imaginary, offset] = [0, 0, 0];
    return {
      add({ peaks: after }) {
        real *= kept;
        imaginary *= kept;
        for (const { hz, amplitude } of current) {
          if (holds(before, hz) && holds(after, hz)) {
            const angle = 2 * Math.PI * hzToMidi(hz);
            real += amplitude * Math.cos(angle);
            imaginary += amplitude * Math.sin(angle);
          } else {
            real += MOVING_VOTE * amplitude;
          }
        }
        before = current;
        current = after;
        const wanted = Math.atan2(imaginary, real) / (2 * Math.PI);
        offset = Math.max(offset - mostCents / 100, Math.min(offset + mostCents / 100, wanted));
      },
      result: () => ({ tuning: STANDARD_TUNING_HZ * 2 ** (offset / 12) }),
    };
  },
});
