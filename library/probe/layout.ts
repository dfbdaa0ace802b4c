// How each port type is laid out as rows of numbers.
import type { Format, FormatOf } from '../../graph-runtime/declare/port.ts';
import { endedNote, type NoteEvent } from '../../music/notes.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import type { NumericFormat } from '../../nodes/glue/numbers.ts';
import type { filterbank, Semitones } from '../../nodes/ports.ts';

/** The same count of numbers in every frame. */
export interface Grid {
  /** Absent for a single number. */
  readonly axis?: { readonly unit: string; readonly places: readonly number[] };
  /** Absent for a type that has no channels. */
  readonly channels?: number;
  /** One for each channel. */
  rowsOf(data: unknown): readonly ArrayLike<number>[];
}

/** Any count of items in a frame. */
export interface List {
  readonly columns: readonly string[];
  rowsOf(data: unknown): readonly ArrayLike<number>[];
}

const axisOf = (unit: string, length: number, step: number, first = 0): Grid['axis'] => ({
  unit,
  places: Array.from({ length }, (_, at) => (first + at) * step),
});

const whole = (data: unknown): Float32Array[] => [data as Float32Array];
const byChannel = (data: unknown): Float32Array[] => data as Float32Array[];

function listOf(columns: readonly string[], itemsOf = (data: unknown) => data as object[]): List {
  const rowOf = (item: object): number[] => columns.map((name) => (item as Record<string, number>)[name]);
  return { columns, rowsOf: (data) => itemsOf(data).map(rowOf) };
}

function tableOf({ columns, firstMidi }: Extract<NumericFormat, { type: 'vector' }>): List {
  const rowsOf = (data: unknown): number[][] =>
    Array.from({ length: (data as Float32Array).length / columns.length }, (_, row) => [
      (firstMidi ?? 0) + row,
      ...(data as Float32Array).subarray(row * columns.length, (row + 1) * columns.length),
    ]);
  return { columns: [firstMidi === null ? 'row' : 'midi', ...columns], rowsOf };
}

/** `undefined` for a type that is not made of numbers. */
export function layoutOf(given: Format): Grid | List | undefined {
  if (given.type === 'notes') {
    const ended = (data: unknown): object[] => [endedNote(data as NoteEvent) ?? []].flat();
    return listOf(['onset', 'offset', 'midi', 'hz', 'velocity', 'confidence'], ended);
  }
  const format = given as unknown as NumericFormat | FormatOf<typeof filterbank>;
  const { sampleRate } = format;
  switch (format.type) {
    case 'value':
      return { rowsOf: (data) => [[data as number]] };
    case 'frames':
      return { axis: axisOf('s', format.frameSize, 1 / sampleRate, -(format.frameSize >> 1)), rowsOf: whole };
    case 'spectrum':
      return { axis: axisOf('Hz', format.bins, sampleRate / format.fftSize), rowsOf: whole };
    case 'filterbank': {
      const bins = format.fftSize / 2 + 1;
      const padded = (band: Float32Array): Float32Array =>
        Float32Array.from({ length: bins }, (_, at) => band[at] ?? 0);
      const axis = axisOf('Hz', bins, sampleRate / format.fftSize);
      return { axis, channels: format.bands.length, rowsOf: (data) => byChannel(data).map(padded) };
    }
    case 'lag':
      return { axis: axisOf('s', format.lags, 1 / sampleRate), channels: format.bands.length, rowsOf: byChannel };
    case 'semitones':
      return { axis: axisOf('MIDI', MIDI_NOTES, 1), rowsOf: (data) => [(data as Semitones).salience] };
    case 'vector':
      return tableOf(format);
    case 'peaks':
      return listOf(['hz', 'amplitude']);
    case 'lag-peaks':
      return listOf(['lag', 'height', 'channel']);
    case 'candidates':
      return listOf(['hz', 'salience']);
    case 'pitches':
      return listOf(['hz', 'midi', 'salience']);
    default:
      return undefined;
  }
}
