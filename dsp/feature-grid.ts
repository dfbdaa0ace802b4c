// Features lie on a grid with a row for each semitone from A0, and a few steps inside each semitone.
import { midiToHz } from '../music/pitch-scale.ts';
import { CELL_WORDS, type GridKernel, gridKernel } from './grid-kernel.ts';
import { LOWEST_NOTE } from './network/model.ts';

/** An octave more than the piano has, for the partials of high notes. */
export const FEATURE_ROWS = 100;
/** Levels are given from this many dB above the reference to `RANGE_DB` below that. */
const HEADROOM_DB = 6;
const RANGE_DB = 80;

export function featureFormat(columns: readonly string[]): {
  columns: readonly string[];
  rows: number;
  firstMidi: number;
} {
  return { columns, rows: FEATURE_ROWS, firstMidi: LOWEST_NOTE };
}

export function stepNames(name: string, steps: number): string[] {
  return Array.from({ length: steps }, (_, step) => `${name}-${step + 1}`);
}

const LEVEL_OFFSET = 1 - HEADROOM_DB / RANGE_DB;
const LEVEL_PER_DOUBLING = (20 * Math.log10(2)) / RANGE_DB;

/** An amplitude, relative to the reference, on a dB scale from 0 to 1. */
export function levelFeature(ratio: number): number {
  return ratio > 0 ? Math.min(1, Math.max(0, LEVEL_OFFSET + LEVEL_PER_DOUBLING * Math.log2(ratio))) : 0;
}

/** Catmull-Rom: straight lines would flatten every peak that lies between two samples. */
function cubicWeights(part: number): number[] {
  const rest = 1 - part;
  const near = (distance: number): number => 1 + distance * distance * (1.5 * distance - 2.5);
  return [-0.5 * part * rest * rest, near(part), near(rest), -0.5 * rest * part * part];
}

/** A curve over frequency or lag. `positionOf` gives the fractional index at which it holds a frequency. */
export interface CurveShape {
  readonly length: number;
  readonly positionOf: (hz: number) => number;
}

/** The kernel's memory holds the readings, then a store for the cells of several readers, then the curve. */
const [CELLS_AT, CURVE_AT] = [2048, 65536];

/** Where the next cells go in each kernel's store, and how often that has been emptied to make room. */
const stores = new WeakMap<GridKernel, { free: number; turn: number }>();

/** Reads a curve's greatest value in each step of the grid, so that no narrow peak is missed; 0 beyond its ends. */
export class GridReader {
  private readonly cells: Int32Array;
  private readonly count: number;
  private readonly kernel: GridKernel;
  private readonly floats: Float32Array;
  private readonly integers: Int32Array;
  private readonly readings: Float32Array;
  /** Samples of the curve that any cell reads. */
  private readonly used: number;
  private readonly store: { free: number; turn: number };
  /** Where the cells were put, and in which of the store's turns. */
  private place = 0;
  private turn = -1;

  constructor(steps: number, tuningHz: number, { length, positionOf }: CurveShape, kernel: GridKernel = gridKernel()) {
    this.count = FEATURE_ROWS * steps;
    this.cells = new Int32Array(CELL_WORDS * this.count);
    this.kernel = kernel;
    this.floats = new Float32Array(kernel.memory);
    this.integers = new Int32Array(kernel.memory);
    this.readings = this.floats.subarray(0, this.count);
    const weights = new Float32Array(this.cells.buffer);
    this.store = stores.get(kernel) ?? { free: CELLS_AT, turn: 0 };
    stores.set(kernel, this.store);
    this.used = Math.min(length, this.floats.length - CURVE_AT - 4);
    const placeOf = (cell: number): number => positionOf(midiToHz(LOWEST_NOTE - 0.5 + cell / steps, tuningHz));
    for (let cell = 0; cell < this.count; cell++) {
      const start = placeOf(cell);
      const centre = placeOf(cell + 0.5);
      const end = placeOf(cell + 1);
      const below = Math.floor(centre);
      if (below < 1 || below + 2 >= this.used) continue;
      const last = Math.min(this.used - 1, Math.floor(Math.max(start, end)));
      weights.set(cubicWeights(centre - below), CELL_WORDS * cell);
      this.cells.set([below - 1, Math.ceil(Math.min(start, end)), last + 1], CELL_WORDS * cell + 4);
    }
  }

  /** `levelFeature` of each reading times `scale`. */
  levels(curve: Float32Array, scale: number, features: Float32Array): Float32Array {
    this.read(curve);
    this.kernel.toLevels(0, this.count, scale, LEVEL_OFFSET, LEVEL_PER_DOUBLING);
    features.set(this.readings);
    return features;
  }

  /** The signed square root of each reading times `scale`, moved from ±1 to between 0 and 1. */
  roots(curve: Float32Array, scale: number, features: Float32Array): Float32Array {
    this.read(curve);
    this.kernel.toRoots(0, this.count, scale);
    features.set(this.readings);
    return features;
  }

  private read(curve: Float32Array): void {
    const { count, cells, used, store } = this;
    if (this.turn !== store.turn) {
      if (store.free + cells.length > CURVE_AT) Object.assign(store, { free: CELLS_AT, turn: store.turn + 1 });
      this.integers.set(cells, store.free);
      this.place = store.free;
      this.turn = store.turn;
      store.free += cells.length;
    }
    this.floats.set(curve.length > used ? curve.subarray(0, used) : curve, CURVE_AT);
    this.kernel.readCells(4 * CURVE_AT, 4 * this.place, count, 0);
  }
}

/** A reader for whichever tuning is current. It is rebuilt only for a change of a cent or more. */
export function tunedReader(steps: number, shape: CurveShape): (tuningHz?: number) => GridReader {
  let builtFor = 440;
  let reader: GridReader | undefined;
  return (tuningHz = 440) => {
    if (tuningHz > 0 && Math.abs(tuningHz - builtFor) >= 0.25) {
      builtFor = tuningHz;
      reader = undefined;
    }
    return (reader ??= new GridReader(steps, builtFor, shape));
  };
}
