// The WebAssembly module of dsp/assembly/vectors.ts, and its memory. One instance serves a whole thread: a kernel
// copies its inputs in and its result out, and keeps nothing. The memory never grows, so no view of it dies.
import { wasmBase64 } from '../generated/vectors-wasm.ts';
import { LARGEST_TABLE } from '../polyphase.ts';

/** Floats. The module's memory holds the slots, and the FFT's tables for every size up to this one. */
export const LONGEST_ARRAY = 2 ** 17;

/** Floats that a kernel may spoil on each side of an array. It also keeps the slots out of each other's cache lines. */
const MARGIN = 336;

/** Floats in the last slot, which has room for several arrays. */
export const LARGE_SLOT = 8 * LONGEST_ARRAY;

type Routine = (...numbers: number[]) => number;

type RoutineName =
  | 'addArrays'
  | 'applyPolyphase'
  | 'divideByCurve'
  | 'doubleGrid'
  | 'energy'
  | 'filterZeroPhase'
  | 'findMaxima'
  | 'findSeries'
  | 'inverseOfEven'
  | 'magnitudes'
  | 'maximum'
  | 'multiply'
  | 'positivePart'
  | 'raise'
  | 'rateDeviations'
  | 'rateTonalness'
  | 'removeSeries'
  | 'reserve'
  | 'searchCombinations'
  | 'sharePartials'
  | 'shiftAndScale'
  | 'smoothBothWays'
  | 'squareRoot'
  | 'sumHarmonics'
  | 'sumOfTaps'
  | 'sums'
  | 'transform'
  | 'warpedAutocorrelation';

export interface Machine {
  readonly routines: Readonly<Record<RoutineName, Routine>>;
  readonly memory: ArrayBuffer;
  /** Byte addresses of scratch arrays. Only the resampler writes to `table`, so that it can leave its filter there. */
  readonly slots: Readonly<Record<'first' | 'second' | 'third' | 'table' | 'large', number>>;
  readonly put: (address: number, values: ArrayLike<number>) => void;
  readonly take: (address: number, into: Float32Array) => void;
}

function instantiate(): WebAssembly.Exports | undefined {
  const text = atob(wasmBase64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  } catch {
    // The engine lacks SIMD, or the page's policy forbids WebAssembly.
    return undefined;
  }
}

export function loadMachine(): Machine | undefined {
  const exports = instantiate();
  if (!exports) return undefined;
  const routines = exports as Machine['routines'];
  const memory = (exports.memory as WebAssembly.Memory).buffer;
  const floats = new Float32Array(memory);
  const slot = (length: number): number => routines.reserve(4 * (length + 2 * MARGIN)) + 4 * MARGIN;
  return {
    routines,
    memory,
    slots: {
      first: slot(LONGEST_ARRAY),
      second: slot(LONGEST_ARRAY),
      third: slot(LONGEST_ARRAY),
      table: slot(LARGEST_TABLE),
      large: slot(LARGE_SLOT),
    },
    put: (address, values) => floats.set(values, address >> 2),
    take: (address, into) => into.set(new Float32Array(memory, address, into.length)),
  };
}
