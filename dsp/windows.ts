import { remembered } from './remember.ts';

/**
 * A tapered cosine at `position`, from 0 to 1 across the window. `taper` is the share of the window that slopes:
 * 0 is rectangular and 1 is Hann.
 */
export function tukey(position: number, taper: number): number {
  const fromEdge = Math.min(position, 1 - position);
  return fromEdge >= taper / 2 ? 1 : 0.5 - 0.5 * Math.cos((2 * Math.PI * fromEdge) / taper);
}

/** The modified Bessel function I₀, at the square root of `square`. */
function bessel(square: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-9 * sum; k++) sum += term *= square / (4 * k * k);
  return sum;
}

/** Gives a Kaiser window, for positions from −1 to 1. */
export function kaiserWindow(beta: number): (position: number) => number {
  const peak = bessel(beta * beta);
  return (position) => bessel(beta * beta * (1 - position * position)) / peak;
}

export type WindowShape = 'hann' | 'hamming' | 'blackman' | 'tukey';

/** Periodic, so that its peak falls on sample size / 2, the frame's centre. */
function designWindow(shape: WindowShape, size: number, taper: number): Float32Array {
  const cosine = (position: number, cycles: number): number => Math.cos(2 * Math.PI * cycles * position);
  const shapes: Record<WindowShape, (position: number) => number> = {
    hann: (position) => tukey(position, 1),
    hamming: (position) => 0.54 - 0.46 * cosine(position, 1),
    blackman: (position) => 0.42 - 0.5 * cosine(position, 1) + 0.08 * cosine(position, 2),
    tukey: (position) => tukey(position, taper),
  };
  return Float32Array.from({ length: size }, (_, at) => shapes[shape](at / size));
}

export const createWindow = remembered(designWindow);
