// Features lie on a grid with a row for each semitone from A0, and a few steps inside each semitone.
import { LOWEST_NOTE } from './network/model.ts';
import { midiToHz } from './pitch-scale.ts';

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

const QUIETEST = 10 ** ((HEADROOM_DB - RANGE_DB) / 20);
const PER_NEPER = 20 / Math.LN10 / RANGE_DB;

/** An amplitude, relative to the reference, on a dB scale from 0 to 1. */
export function levelFeature(ratio: number): number {
  return ratio > QUIETEST ? Math.min(1, 1 - HEADROOM_DB / RANGE_DB + PER_NEPER * Math.log(ratio)) : 0;
}

let levelTable: Float32Array | undefined;

/** `levelFeature` for each value times `scale`, in place. A table by a float's upper 16 bits is within 0.04 dB, and quick. */
export function toLevelFeatures(values: Float32Array, scale: number): Float32Array {
  levelTable ??= new Float32Array(new Uint32Array(0x8000).map((_, upper) => (upper << 16) | 0x8000).buffer).map(
    levelFeature,
  );
  const table = levelTable;
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  for (let at = 0; at < values.length; at++) {
    values[at] *= scale;
    values[at] = bits[at] > 0 ? table[bits[at] >> 16] : 0;
  }
  return values;
}

/** Reads a curve over frequency or lag at each step of the grid. */
export class GridReader {
  private readonly centres: Float64Array;
  /** The first and last sample inside each step. */
  private readonly spans: Int32Array;

  /** `positionOf` gives the fractional index at which the curve holds a frequency. */
  constructor(steps: number, tuningHz: number, positionOf: (hz: number) => number) {
    this.centres = new Float64Array(FEATURE_ROWS * steps);
    this.spans = new Int32Array(2 * this.centres.length);
    for (let cell = 0; cell < this.centres.length; cell++) {
      const [start, centre, end] = [0, 0.5, 1].map((part) =>
        positionOf(midiToHz(LOWEST_NOTE - 0.5 + (cell + part) / steps, tuningHz)),
      );
      this.centres[cell] = centre;
      this.spans[2 * cell] = Math.ceil(Math.min(start, end));
      this.spans[2 * cell + 1] = Math.floor(Math.max(start, end));
    }
  }

  /** The curve's greatest value in each step, so that no narrow peak is missed; 0 beyond its ends. */
  read(curve: Float32Array): Float32Array {
    const { centres, spans } = this;
    const values = new Float32Array(centres.length);
    for (let cell = 0; cell < values.length; cell++) {
      const at = centres[cell] | 0;
      if (at < 1 || at + 2 >= curve.length) continue;
      const part = centres[cell] - at;
      const a = curve[at - 1];
      const b = curve[at];
      const c = curve[at + 1];
      const d = curve[at + 2];
      // Catmull-Rom: straight lines would flatten every peak that lies between two samples.
      let value = b + 0.5 * part * (c - a + part * (2 * a - 5 * b + 4 * c - d + part * (3 * (b - c) + d - a)));
      const end = Math.min(spans[2 * cell + 1] + 1, curve.length);
      for (let inside = spans[2 * cell]; inside < end; inside++) if (curve[inside] > value) value = curve[inside];
      values[cell] = value;
    }
    return values;
  }
}

/** A reader for whichever tuning is current. It is rebuilt only for a change of a cent or more. */
export function tunedReader(steps: number, positionOf: (hz: number) => number): (tuningHz?: number) => GridReader {
  let builtFor = 440;
  let reader = new GridReader(steps, builtFor, positionOf);
  return (tuningHz = 440) => {
    if (tuningHz > 0 && Math.abs(tuningHz - builtFor) >= 0.25)
      reader = new GridReader(steps, (builtFor = tuningHz), positionOf);
    return reader;
  };
}
