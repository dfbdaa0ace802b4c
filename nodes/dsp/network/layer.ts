import { wasmBase64 } from '../../generated/network-layer-wasm.ts';
import { WEIGHT_UNIT } from './model.ts';

/** Outputs and rows that a kernel computes at once. */
export const BLOCK = { width: 8, rows: 4 } as const;

/** Computes one layer for one frame. Addresses count bytes; `sources` lists the address of row 0 for each tap. */
export type ApplyLayer = (
  sources: number,
  taps: number,
  inputWidth: number,
  weights: number,
  biases: number,
  output: number,
  rows: number,
  width: number,
  lowest: number,
) => void;

export interface LayerKernel {
  readonly memory: ArrayBuffer;
  readonly applyLayer: ApplyLayer;
}

/** Where a weight lies: by block of outputs, then pair of inputs, then output. `input` counts through all taps. */
export function weightPosition(input: number, unit: number, inputs: number): number {
  return (unit & ~7) * inputs + (input & ~1) * BLOCK.width + (unit & 7) * 2 + (input & 1);
}

/** Gives the same integers as the SIMD kernel. */
export function plainKernel(bytes: number): LayerKernel {
  const memory = new ArrayBuffer(bytes);
  const shorts = new Int16Array(memory);
  const integers = new Int32Array(memory);
  const applyLayer: ApplyLayer = (sources, taps, inputWidth, weights, biases, output, rows, width, lowest) => {
    for (let row = 0; row < rows; row++) {
      for (let unit = 0; unit < width; unit++) {
        let sum = integers[(biases >> 2) + row * width + unit];
        let weight = (weights >> 1) + weightPosition(0, unit, taps * inputWidth);
        for (let tap = 0; tap < taps; tap++) {
          const first = (integers[(sources >> 2) + tap] >> 1) + row * inputWidth;
          for (let at = first; at < first + inputWidth; at += 2, weight += 2 * BLOCK.width) {
            sum = (sum + shorts[at] * shorts[weight] + shorts[at + 1] * shorts[weight + 1]) | 0;
          }
        }
        shorts[(output >> 1) + row * width + unit] = Math.max(lowest, Math.min(32767, Math.floor(sum / WEIGHT_UNIT)));
      }
    }
  };
  return { memory, applyLayer };
}

let compiled: WebAssembly.Module | undefined;

export function simdKernel(bytes: number): LayerKernel {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(wasmBase64), (character) => character.charCodeAt(0)));
  const { memory, applyLayer } = new WebAssembly.Instance(compiled).exports;
  (memory as WebAssembly.Memory).grow(Math.ceil(bytes / 65536));
  return { memory: (memory as WebAssembly.Memory).buffer, applyLayer: applyLayer as ApplyLayer };
}

export function fastestKernel(bytes: number): LayerKernel {
  try {
    return simdKernel(bytes);
  } catch {
    // The engine lacks SIMD, or the page's policy forbids WebAssembly.
    return plainKernel(bytes);
  }
}
