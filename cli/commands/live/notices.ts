import { warn } from '../../messages.ts';

/** Seconds of input between two warnings of overload. */
const QUIET_SECONDS = 10;

/** Warns of lost input without flooding the terminal. */
export class Notices {
  #dropped = 0;
  #reported = 0;
  #lastReport = -Infinity;
  #toldOfInvalid = false;

  dropped(seconds: number, now: number): void {
    this.#dropped += seconds;
    if (now - this.#lastReport < QUIET_SECONDS) return;
    const advice = this.#reported === 0 ? ' Choose a lighter patch or a longer hop, or close other programs.' : '';
    warn(`Overload: dropped ${this.#dropped.toFixed(2)} s of the first ${now.toFixed(1)} s of input.${advice}`);
    [this.#reported, this.#lastReport] = [this.#dropped, now];
  }

  invalidSamples(): void {
    if (this.#toldOfInvalid) return;
    this.#toldOfInvalid = true;
    warn('Some samples are not numbers, or lie far beyond ±1, and count as silence. Is --encoding right?');
  }

  finish(now: number): void {
    this.#lastReport = -Infinity;
    if (this.#dropped > this.#reported) this.dropped(0, now);
  }
}
