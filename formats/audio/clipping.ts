import type { Block } from './recording.ts';

/** Every so many samples are looked at. A prime falls in step with few tones. */
const STRIDE = 31;
/** A flat top lies within this share of the peak. */
const NEAR_PEAK = 0.97;
/** A sample is flat if it differs from those beside it by less than this share, which allows for 16-bit dither. */
const FLAT = 1e-4;
/** Below this, −26 dB, equal samples come from rounding. */
const LEAST_PEAK = 0.05;
/** Strides. */
const LONGEST_TOP = 64;

/**
 * Estimates the share of samples that lie on a flat top of the waveform, at whatever level it was cut. A top counts only
 * if it is brief, since silence with an offset is flat too.
 */
export class ClippingMeter {
  private peak = LEAST_PEAK;
  private seen = 0;
  private flat = 0;

  add(block: Block): void {
    let { peak, flat } = this;
    for (const samples of block) {
      let run = 0;
      for (let at = 1; at + 1 < samples.length; at += STRIDE) {
        const sample = samples[at];
        const size = Math.abs(sample);
        if (size > peak && Number.isFinite(size)) {
          if (NEAR_PEAK * size > peak) flat = run = 0;
          peak = size;
        }
        if (
          size > NEAR_PEAK * peak &&
          Math.abs(samples[at - 1] - sample) + Math.abs(samples[at + 1] - sample) < FLAT * size
        )
          run++;
        else if (!(size > NEAR_PEAK * peak)) {
          if (run <= LONGEST_TOP) flat += run;
          run = 0;
        }
      }
      this.seen += samples.length / STRIDE;
    }
    Object.assign(this, { peak, flat });
  }

  get share(): number {
    return this.flat / Math.max(1, this.seen);
  }
}
