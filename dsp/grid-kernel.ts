import { wasmBase64 } from './generated/read-grid-wasm.ts';
import { instantiateKernel } from './network/instantiate.ts';

/** 32-bit words in a cell: four weights, the first sample that they weigh, and the start and end of its own samples. */
export const CELL_WORDS = 8;
/** Room for the longest curve that a patch can make, with its cells and readings. */
const BYTES = 40 * 65536;

/** Addresses count bytes. dsp/assembly/read-grid.ts says what each function does. */
export interface GridKernel {
  readonly memory: ArrayBuffer;
  readonly readCells: (curve: number, cells: number, count: number, output: number) => void;
  readonly toLevels: (values: number, count: number, scale: number, offset: number, slope: number) => void;
  readonly toRoots: (values: number, count: number, scale: number) => void;
}

export function plainGridKernel(): GridKernel {
  const memory = new ArrayBuffer(BYTES);
  const [floats, integers] = [new Float32Array(memory), new Int32Array(memory)];
  const change = (values: number, count: number, result: (value: number) => number): void => {
    for (let at = values / 4; at < values / 4 + count; at++) floats[at] = result(floats[at]);
  };
  return {
    memory,
    readCells(curve, cells, count, output) {
      const samples = floats.subarray(curve / 4);
      for (let at = 0, cell = cells / 4; at < count; at++, cell += CELL_WORDS) {
        let most = 0;
        for (let tap = 0; tap < 4; tap++) most += floats[cell + tap] * samples[integers[cell + 4] + tap];
        for (let inside = integers[cell + 5]; inside < integers[cell + 6]; inside++)
          most = Math.max(most, samples[inside]);
        floats[output / 4 + at] = most;
      }
    },
    toLevels: (values, count, scale, offset, slope) =>
      change(values, count, (value) =>
        Math.min(1, Math.max(0, offset + slope * Math.log2(Math.max(1e-30, scale * value)))),
      ),
    toRoots: (values, count, scale) =>
      change(values, count, (value) => 0.5 + 0.5 * Math.sign(value) * Math.sqrt(Math.abs(scale * value))),
  };
}

export function simdGridKernel(): GridKernel {
  return instantiateKernel<GridKernel>(wasmBase64, BYTES);
}

let shared: GridKernel | undefined;

/** All nodes share one. */
export function gridKernel(): GridKernel {
  try {
    return (shared ??= simdGridKernel());
  } catch {
    return (shared = plainGridKernel());
  }
}
