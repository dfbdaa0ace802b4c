import { wasmBase64 } from '../generated/network-layer-wasm.ts';
import { instantiateKernel } from './instantiate.ts';
import { featureByte, WEIGHT_UNIT } from './model.ts';

/** Outputs that a kernel computes at once. */
export const BLOCK_WIDTH = 8;

/** Computes the listed rows of one layer for one frame. Addresses count bytes; `sources` lists the address of row 0 for each tap. */
export type ApplyLayer = (
  sources: number,
  taps: number,
  inputWidth: number,
  weights: number,
  biases: number,
  output: number,
  rowList: number,
  rowCount: number,
  width: number,
  lowest: number,
) => void;

export interface LayerKernel {
  readonly memory: ArrayBuffer;
  readonly applyLayer: ApplyLayer;
  /** The same, for inputs that are mostly 0. It spoils the start of the memory: 4 bytes for each input, and 8 more. */
  readonly applySparseLayer: ApplyLayer;
  /** Writes `scale` times the byte of each feature. `count` is a multiple of `BLOCK_WIDTH`. */
  readonly quantise: (features: number, count: number, output: number, scale: number) => void;
}

/** Where a weight lies: by block of outputs, then pair of inputs, then output. `input` counts through all taps. */
export function weightPosition(input: number, unit: number, inputs: number): number {
  return (unit & ~7) * inputs + (input & ~1) * BLOCK_WIDTH + (unit & 7) * 2 + (input & 1);
}

/** Gives the same integers as the SIMD kernel. */
export function plainKernel(bytes: number): LayerKernel {
  const memory = new ArrayBuffer(bytes);
  const shorts = new Int16Array(memory);
  const integers = new Int32Array(memory);
  const applyLayer: ApplyLayer = (
    sources,
    taps,
    inputWidth,
    weights,
    biases,
    output,
    rowList,
    rowCount,
    width,
    lowest,
  ) => {
    for (const row of new Uint8Array(memory, rowList, rowCount)) {
      for (let unit = 0; unit < width; unit++) {
        let sum = integers[(biases >> 2) + row * width + unit];
        let weight = (weights >> 1) + weightPosition(0, unit, taps * inputWidth);
        for (let tap = 0; tap < taps; tap++) {
          const first = (integers[(sources >> 2) + tap] >> 1) + row * inputWidth;
          for (let at = first; at < first + inputWidth; at += 2, weight += 2 * BLOCK_WIDTH) {
            sum = (sum + shorts[at] * shorts[weight] + shorts[at + 1] * shorts[weight + 1]) | 0;
          }
        }
        shorts[(output >> 1) + row * width + unit] = Math.max(lowest, Math.min(32767, Math.floor(sum / WEIGHT_UNIT)));
      }
    }
  };
  const quantise: LayerKernel['quantise'] = (features, count, output, scale) =>
    shorts.set(
      new Float32Array(memory, features, count).map((feature) => scale * featureByte(feature)),
      output / 2,
    );
  return { memory, applyLayer, applySparseLayer: applyLayer, quantise };
}

export function simdKernel(bytes: number): LayerKernel {
  return instantiateKernel<LayerKernel>(wasmBase64, bytes);
}

export function fastestKernel(bytes: number): LayerKernel {
  try {
    return simdKernel(bytes);
  } catch {
    return plainKernel(bytes);
  }
}
