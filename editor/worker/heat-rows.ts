// How each port type's frame becomes a column of a heat map.
import type { Combinations, Patterns } from '../../dsp/pattern-table.ts';
import type { Candidate, SpectralPeak } from '../../dsp/peaks.ts';
import type { Format } from '../../graph-runtime/declare/port.ts';
import { hzToMidi, midiToHz, noteName } from '../../music/pitch-scale.ts';
import type { LagPeak, Semitones } from '../../nodes/ports.ts';
import { numbersIn, shortHz } from '../plots/numbers.ts';
import type { HeatMap } from './protocol.ts';

export interface HeatRows {
  readonly rows: number;
  readonly ticks: HeatMap['ticks'];
  readonly decibels?: boolean;
  /** Rows at the top and bottom that stay dark may be left out. */
  readonly trims?: boolean;
  /** Raises each row of a column to what the frame has there. */
  add(data: unknown, raise: (row: number, value: number) => void): void;
}

const [LOWEST_NOTE, HIGHEST_NOTE] = [21, 108];
const LAG_ROWS = 256;
const LONGEST_LAG_SECONDS = 0.02;
const OTHER_ROWS = 128;

function byNote(pointsOf: (data: unknown) => Iterable<readonly [midi: number, value: number]>): HeatRows {
  const rows = HIGHEST_NOTE - LOWEST_NOTE + 1;
  return {
    rows,
    trims: true,
    ticks: [24, 36, 48, 60, 72, 84, 96].map((midi) => ({
      at: (midi - LOWEST_NOTE + 0.5) / rows,
      label: noteName(midi),
    })),
    add(data, raise) {
      for (const [midi, value] of pointsOf(data)) raise(Math.round(midi) - LOWEST_NOTE, value);
    },
  };
}

/** Rows of equal musical width from `lowest` up, in MIDI notes. Each takes the highest of its bins. */
export function spectrumRows(binHz: number, lowest: number, rows: number, rowsPerNote: number): HeatRows {
  const edges = Array.from({ length: rows + 1 }, (_, row) => midiToHz(lowest + row / rowsPerNote) / binHz);
  return {
    rows,
    decibels: true,
    ticks: [100, 300, 1000, 3000, 10000].map((hz) => ({
      at: ((hzToMidi(hz) - lowest) * rowsPerNote) / rows,
      label: shortHz(hz),
    })),
    add(data, raise) {
      const bins = data as Float32Array;
      for (let row = 0; row < rows && edges[row + 1] < bins.length - 1; row++) {
        const middle = (edges[row] + edges[row + 1]) / 2;
        const below = Math.floor(middle);
        let value = bins[below] + (bins[below + 1] - bins[below]) * (middle - below);
        for (let bin = Math.ceil(edges[row]); bin < edges[row + 1]; bin++) value = Math.max(value, bins[bin]);
        raise(row, value);
      }
    },
  };
}

function byLag(format: Format): HeatRows {
  const lags = Math.min(Number(format.lags ?? Infinity), Math.round(LONGEST_LAG_SECONDS * format.sampleRate));
  const rowOf = (lag: number): number => Math.floor((lag * LAG_ROWS) / lags);
  // Every autocorrelation is highest around lag 0, which would leave the rest dark.
  const shortest = Math.round(format.sampleRate / 2500);
  return {
    rows: LAG_ROWS,
    ticks: [5, 10, 15].map((ms) => ({ at: (ms * format.sampleRate) / 1000 / lags, label: `${ms} ms` })),
    add(data, raise) {
      if (format.type === 'lag-peaks')
        return (data as LagPeak[]).forEach(({ lag, height }) => raise(rowOf(lag), height));
      for (const channel of data as Float32Array[]) {
        for (let lag = shortest; lag < lags; lag++) {
          for (let row = rowOf(lag); row <= Math.max(rowOf(lag), rowOf(lag + 1) - 1); row++) raise(row, channel[lag]);
        }
      }
    },
  };
}

function byPosition(rows: number, ticks: HeatMap['ticks'] = []): HeatRows {
  return {
    rows,
    ticks,
    add(data, raise) {
      const values = numbersIn(data);
      for (let at = 0; at < Math.max(rows, values.length); at++) {
        const share = at / Math.max(rows, values.length);
        raise(Math.floor(share * rows + 1e-9), Math.abs(values[Math.floor(share * values.length + 1e-9)] ?? 0));
      }
    },
  };
}

function vectorRows(format: Format, column: number): HeatRows {
  const [names, rows, firstMidi] = [
    format.columns as string[],
    format.rows as number,
    format.firstMidi as number | null,
  ];
  if (rows === 1) {
    const ticks = names.map((label, at) => ({ at: (at + 0.5) / names.length, label }));
    return byPosition(names.length, ticks);
  }
  const valuesOf = (data: unknown): number[] =>
    Array.from({ length: rows }, (_, row) => (data as Float32Array)[row * names.length + (column % names.length)]);
  if (firstMidi !== null) return byNote((data) => valuesOf(data).map((value, row) => [firstMidi + row, value]));
  return { rows, ticks: [], add: (data, raise) => valuesOf(data).forEach((value, row) => raise(row, value)) };
}

/** `column` chooses among the columns of a table that has several rows. */
export function heatRowsOf(format: Format, column: number): HeatRows {
  switch (format.type) {
    case 'spectrum':
      return spectrumRows(format.sampleRate / (format.fftSize as number), 24, 312, 3);
    case 'peaks':
      return {
        ...spectrumRows(1, 24, 104, 1),
        add: (data, raise) =>
          (data as SpectralPeak[]).forEach(({ hz, amplitude }) => raise(Math.floor(hzToMidi(hz) - 24), amplitude)),
      };
    case 'lag':
    case 'lag-peaks':
      return byLag(format);
    case 'candidates':
    case 'pitches':
      return byNote((data) => (data as Candidate[]).map(({ hz, salience }) => [hzToMidi(hz), salience]));
    case 'semitones':
      return byNote((data) => (data as Semitones).salience.entries());
    case 'patterns':
      return byNote((data) => {
        const { hz, values } = data as Patterns;
        return Array.from(hz, (fundamental, row) => [hzToMidi(fundamental), values[(row * values.length) / hz.length]]);
      });
    case 'combinations':
      return byNote((data) => {
        const { hz, sets, salience } = data as Combinations;
        const best = (member: number): number =>
          sets.reduce((most, set, at) => ((set >> member) & 1 ? Math.max(most, salience?.[at] ?? 1) : most), 0);
        return Array.from(hz, (fundamental, member) => [hzToMidi(fundamental), best(member)]);
      });
    case 'vector':
      return vectorRows(format, column);
    default:
      return byPosition(format.type === 'value' ? 1 : OTHER_ROWS);
  }
}
