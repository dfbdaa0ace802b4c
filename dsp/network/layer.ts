import { wasmBase64 } from '../generated/network-layer-wasm.ts';
import { instantiateKernel } from './instantiate.ts';
import { featureByte, WEIGHT_UNIT } from './model.ts';

/** Outputs that a kernel computes at once. */
export const BLOCK_WIDTH = 8;

/** The start of the memory, which a kernel keeps for itself. */
export const KERNEL_BYTES = 40960;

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
  /** The same, for inputs of which many are 0. `inputWidth` is a multiple of `BLOCK_WIDTH`. */
  readonly applySparseLayer: ApplyLayer;
  /** Lists and counts the rows whose first output is above 0. `weights` are those of that output alone. */
  readonly listOpenRows: (
    sources: number,
    taps: number,
    inputWidth: number,
    weights: number,
    biases: number,
    rowList: number,
    rows: number,
    width: number,
  ) => number;
  readonly fillRows: (output: number, rowList: number, rowCount: number, width: number, value: number) => void;
  /** Writes `scale` times the byte of each feature. `count` is a multiple of `BLOCK_WIDTH`. */
  readonly quantise: (features: number, count: number, output: number, scale: number) => void;
}

/** Where a weight lies: by pair of inputs, then output. `input` counts through all taps. */
export function weightPosition(input: number, unit: number, width: number): number {
  return (input & ~1) * width + unit * 2 + (input & 1);
}

/** Gives the same integers as the SIMD kernel. */
export function plainKernel(bytes: number): LayerKernel {
  const memory = new ArrayBuffer(bytes);
  const [rowLists, shorts, integers] = [new Uint8Array(memory), new Int16Array(memory), new Int32Array(memory)];
  /** `weight` is the first of an output's, whose pairs lie `step` apart. */
  function outputOf(
    sources: number,
    taps: number,
    inputWidth: number,
    row: number,
    weight: number,
    step: number,
    bias: number,
  ): number {
    let sum = bias;
    for (let tap = 0; tap < taps; tap++) {
      const first = (integers[(sources >> 2) + tap] >> 1) + row * inputWidth;
      for (let at = first; at < first + inputWidth; at += 2, weight += step) {
        sum = (sum + shorts[at] * shorts[weight] + shorts[at + 1] * shorts[weight + 1]) | 0;
      }
    }
    return Math.min(32767, Math.floor(sum / WEIGHT_UNIT));
  }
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
    for (const row of rowLists.subarray(rowList, rowList + rowCount)) {
      for (let unit = 0; unit < width; unit++) {
        const bias = integers[(biases >> 2) + row * width + unit];
        const result = outputOf(sources, taps, inputWidth, row, (weights >> 1) + 2 * unit, 2 * width, bias);
        shorts[(output >> 1) + row * width + unit] = Math.max(lowest, result);
      }
    }
  };
  const listOpenRows: LayerKernel['listOpenRows'] = (
    sources,
    taps,
    inputWidth,
    weights,
    biases,
    rowList,
    rows,
    width,
  ) => {
    let count = 0;
    for (let row = 0; row < rows; row++) {
      const bias = integers[(biases >> 2) + row * width];
      if (outputOf(sources, taps, inputWidth, row, weights >> 1, 2, bias) > 0) rowLists[rowList + count++] = row;
    }
    return count;
  };
  const fillRows: LayerKernel['fillRows'] = (output, rowList, rowCount, width, value) => {
    for (const row of rowLists.subarray(rowList, rowList + rowCount)) {
      shorts.fill(value, output / 2 + row * width, output / 2 + (row + 1) * width);
    }
  };
  const quantise: LayerKernel['quantise'] = (features, count, output, scale) =>
    shorts.set(
      new Float32Array(memory, features, count).map((feature) => scale * featureByte(feature)),
      output / 2,
    );
  return { memory, applyLayer, applySparseLayer: applyLayer, listOpenRows, fillRows, quantise };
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
