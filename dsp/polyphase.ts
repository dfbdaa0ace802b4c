// A windowed-sinc filter for changing the sample rate, tabulated at each fraction of a sample that the ratio needs.
import { remembered } from './remember.ts';
import { kaiserWindow } from './windows.ts';

/** These keep aliases below −100 dB, unless a shorter filter is asked for. The length counts samples at the lower of the two rates. */
export const FILTER_LENGTH = 80;
const kaiser = kaiserWindow(10);
const CUTOFF = { down: 0.922, up: 0.94 };
export const LARGEST_TABLE = 2 ** 18;

export interface Polyphase {
  /** Each output lies `step / phases` input samples after the one before. */
  readonly step: number;
  readonly phases: number;
  /** A multiple of 8. */
  readonly taps: number;
  /** Equal to `phases` where the table has room. Otherwise outputs are interpolated between rows. */
  readonly rows: number;
  /** `rows + 1` rows of taps. Row r gives the signal at `taps / 2 − 1 + r / rows` samples after its first tap. */
  readonly table: Float32Array;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function design(fromRate: number, toRate: number, length: number): Polyphase {
  const divisor = greatestCommonDivisor(fromRate, toRate);
  const [step, phases] = [fromRate / divisor, toRate / divisor];
  const taps = 8 * Math.ceil(Math.floor(length * Math.max(1, step / phases)) / 8);
  const cutoff = step > phases ? (CUTOFF.down * phases) / step : CUTOFF.up;
  const rows = Math.min(phases, Math.floor(LARGEST_TABLE / taps) - 1);
  const table = new Float32Array((rows + 1) * taps);
  // The table reads the same backwards.
  for (let at = 0; at < table.length / 2; at++) {
    const distance = (at % taps) - taps / 2 + 1 - Math.floor(at / taps) / rows;
    const angle = Math.PI * cutoff * distance;
    const taper = kaiser((2 * distance) / taps);
    table[at] = table[table.length - 1 - at] = cutoff * taper * (angle === 0 ? 1 : Math.sin(angle) / angle);
  }
  return { step, phases, taps, rows, table };
}

export const designPolyphase = remembered(design);

/** The first output takes its taps from the start of `samples`, at `phase`. */
export function applyPolyphase(samples: Float32Array, filter: Polyphase, phase: number, into: Float32Array): void {
  const { step, phases, taps, rows, table } = filter;
  const filtered = (first: number, row: number): number => {
    let sum = 0;
    for (let tap = 0; tap < taps; tap++) sum += samples[first + tap] * table[row * taps + tap];
    return sum;
  };
  for (let at = 0; at < into.length; at++) {
    const position = phase + at * step;
    const first = Math.floor(position / phases);
    const place = ((position % phases) * rows) / phases;
    const row = Math.floor(place);
    const share = place - row;
    into[at] = (1 - share) * filtered(first, row) + (share > 0 ? share * filtered(first, row + 1) : 0);
  }
}
