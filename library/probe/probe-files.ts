// What a wire carries, as files: piece by piece, so that memory does not grow with the recording.
import { joinBytes } from '../../formats/audio/bytes.ts';
import { wavHeader } from '../../formats/audio/wav-writer.ts';
import { csvLine } from '../../formats/output/csv.ts';
import { floatBytes, npyHeader, type NpyType } from '../../formats/output/npy.ts';
import { InputError, quote } from '../../graph-runtime/errors.ts';
import type { Tap } from '../../graph-runtime/plan/plan.ts';
import type { PortItem } from '../run.ts';
import { type Grid, layoutOf, type List } from './layout.ts';

export const PROBE_FORMATS = ['npy', 'csv', 'wav'] as const;
export type ProbeFormat = (typeof PROBE_FORMATS)[number];

export interface ProbeFile {
  /** What its name has before the ending: nothing, `.times` or `.axis`. */
  readonly suffix: string;
  /** The file's start, for the items so far. Its size never changes, so write it first, and over that at the end. */
  head(): Uint8Array;
  /** What follows in the file for the next item. */
  add(item: PortItem): string | Uint8Array;
}

type Stream = Pick<Tap, 'address' | 'format' | 'loopDepth'>;

/** The frames of an item: one, or in loops one for each iteration, with its number in each loop. */
function framesOf(data: unknown, loopDepth: number): { iterations: number[]; frame: unknown }[] {
  if (loopDepth === 0) return [{ iterations: [], frame: data }];
  return (data as unknown[]).flatMap((inner, at) =>
    framesOf(inner, loopDepth - 1).map(({ iterations, frame }) => ({ iterations: [at, ...iterations], frame })),
  );
}

/** The same data as a plain table. A name that is taken gets a `_`, since NumPy refuses twins. */
function tableOf(
  layout: Grid | List,
  { format, loopDepth }: Stream,
): { names: string[]; rowsOf: (item: PortItem) => number[][] } {
  const isTimed = format.timing !== 'events';
  const hasChannels = 'channels' in layout;
  const label = (unit: string, place: number): string => `${Number(place.toPrecision(8))} ${unit}`;
  const wanted = [
    ...(isTimed ? ['time'] : []),
    ...Array.from({ length: loopDepth }, () => 'iteration'),
    ...(hasChannels ? ['channel'] : []),
    ...('columns' in layout
      ? layout.columns
      : (layout.axis?.places.map((place) => label(layout.axis?.unit ?? '', place)) ?? ['value'])),
  ];
  const names = new Set<string>();
  for (let name of wanted) {
    while (names.has(name)) name += '_';
    names.add(name);
  }
  const rowsOf = ({ time, data }: PortItem): number[][] =>
    framesOf(data, loopDepth).flatMap(({ iterations, frame }) =>
      layout
        .rowsOf(frame)
        .map((row, channel) => [
          ...(isTimed ? [time] : []),
          ...iterations,
          ...(hasChannels ? [channel] : []),
          ...Array.from(row),
        ]),
    );
  return { names: [...names], rowsOf };
}

function csvFile(layout: Grid | List, stream: Stream): ProbeFile {
  const { names, rowsOf } = tableOf(layout, stream);
  // Nine digits hold a 32-bit float whole.
  const lineOf = (row: number[]): string => csvLine(row.map((number) => Number(number.toPrecision(9))));
  return {
    suffix: '',
    head: () => new TextEncoder().encode(csvLine(names)),
    add: (item) => rowsOf(item).map(lineOf).join(''),
  };
}

function npyFile(
  suffix: string,
  type: NpyType,
  rowShape: readonly number[],
  partsOf: (item: PortItem) => readonly ArrayLike<number>[],
): ProbeFile {
  const rowSize = typeof type === 'string' ? rowShape.reduce((size, side) => size * side, 1) : type.length;
  let count = 0;
  return {
    suffix,
    head: () => npyHeader(type, count / rowSize, rowShape),
    add(item) {
      const parts = partsOf(item);
      const numbers = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
      parts.reduce((at, part) => (numbers.set(part, at), at + part.length), 0);
      count += numbers.length;
      return floatBytes(type, numbers);
    },
  };
}

function npyFiles(layout: Grid | List, stream: Stream): ProbeFile[] {
  if ('columns' in layout) {
    const { names, rowsOf } = tableOf(layout, stream);
    const times = stream.format.timing === 'events' ? [] : [npyFile('.times', 'f8', [], ({ time }) => [[time]])];
    return [npyFile('', names, [], rowsOf), ...times];
  }
  const { axis, channels } = layout;
  const frames = ({ data }: PortItem): unknown[] => framesOf(data, stream.loopDepth).map(({ frame }) => frame);
  const shape = [channels ?? [], axis?.places.length ?? []].flat();
  const files = [
    npyFile('', axis ? 'f4' : 'f8', shape, (item) => frames(item).flatMap((frame) => layout.rowsOf(frame))),
    npyFile('.times', 'f8', [], (item) => [frames(item).map(() => item.time)]),
  ];
  if (!axis) return files;
  const bytes = joinBytes([npyHeader('f8', axis.places.length), floatBytes('f8', axis.places)]);
  return [...files, { suffix: '.axis', head: () => bytes, add: () => '' }];
}

function wavFile(sampleRate: number): ProbeFile {
  let length = 0;
  return {
    suffix: '',
    head: () => wavHeader(sampleRate, length),
    add({ data }) {
      length += (data as Float32Array).length;
      return floatBytes('f4', data as Float32Array);
    },
  };
}

/** The files of one probe. Give every item of the stream to each. Throws if the format does not suit the stream. */
export function probeFiles(stream: Stream, format: ProbeFormat): ProbeFile[] {
  const { type, sampleRate } = stream.format;
  const refuse = (fault: string): never => {
    throw new InputError(`Cannot probe ${quote(stream.address)}: it carries ${type}, which ${fault}.`);
  };
  if (type === 'audio') return format === 'wav' ? [wavFile(sampleRate)] : refuse('is written as .wav');
  const layout = layoutOf(stream.format) ?? refuse('has no form as a table');
  if (format === 'wav') refuse('is written as .npy or .csv');
  return format === 'csv' ? [csvFile(layout, stream)] : npyFiles(layout, stream);
}
