import { param } from '../../graph-runtime/declare/index.ts';
import type { NumberParam } from '../../graph-runtime/declare/param.ts';

/** The parameters `minHz` and `maxHz`, for a node that keeps only the `things` between them. */
export function frequencyRange(
  things: string,
  minHz: number,
  maxHz: number,
): { minHz: NumberParam; maxHz: NumberParam } {
  const common = { unit: 'Hz', min: 10, max: 24000, logarithmic: true };
  return {
    minHz: param.number({
      ...common,
      description: `The frequency below which ${things} are left out.`,
      default: minHz,
      tooLow: 'Rumble and subharmonics get in.',
      tooHigh: 'Low notes are missed.',
    }),
    maxHz: param.number({
      ...common,
      description: `The frequency above which ${things} are left out.`,
      default: maxHz,
      atLeast: 'minHz',
      tooLow: 'High notes are missed.',
      tooHigh: 'Noise and upper partials get in.',
    }),
  };
}
