// Reads the numeric matrices and cell arrays of a level 5 MAT-file, which MATLAB writes with -v6 and -v7.
import { unzlibSync } from 'fflate';
import { InputError } from '../../graph-runtime/errors.ts';
import { viewOf } from '../audio/bytes.ts';

/** Stored column by column. A cell array has `cells`, a numeric one `values`, and any other kind neither. */
export interface MatArray {
  readonly name: string;
  readonly rows: number;
  readonly values?: readonly number[];
  readonly cells?: readonly MatArray[];
}

interface Element {
  readonly type: number;
  readonly bytes: Uint8Array;
}

const HEADER_BYTES = 128;
const MATRIX = 14;
const COMPRESSED = 15;
const CELL_CLASS = 1;
const FIRST_NUMERIC_CLASS = 6;
const DEEPEST_CELL = 8;
const MOST_UNPACKED_BYTES = 2 ** 28;

const NUMBER_TYPES: Readonly<
  Record<
    number,
    | readonly [
        bytes: number,
        getter: `get${'Float32' | 'Float64' | `${'Int' | 'Uint'}${8 | 16 | 32}` | `Big${'Int' | 'Uint'}64`}`,
      ]
    | undefined
  >
> = {
  1: [1, 'getInt8'],
  2: [1, 'getUint8'],
  3: [2, 'getInt16'],
  4: [2, 'getUint16'],
  5: [4, 'getInt32'],
  6: [4, 'getUint32'],
  7: [4, 'getFloat32'],
  9: [8, 'getFloat64'],
  12: [8, 'getBigInt64'],
  13: [8, 'getBigUint64'],
};

const damaged = (): InputError => new InputError('the MAT-file is cut short or damaged.');

function unpack(packed: Uint8Array, littleEndian: boolean): Uint8Array {
  try {
    // Unpacking into a buffer of the stated size keeps a false size from filling the memory.
    const size = 8 + viewOf(unzlibSync(packed, { out: new Uint8Array(8) })).getUint32(4, littleEndian);
    if (size <= MOST_UNPACKED_BYTES) return unzlibSync(packed, { out: new Uint8Array(size) });
  } catch {
    throw damaged();
  }
  throw new InputError('the MAT-file holds a variable of more than 256 MB, which is too large for an annotation.');
}

function elementsOf(bytes: Uint8Array, littleEndian: boolean): Element[] {
  const view = viewOf(bytes);
  const elements: Element[] = [];
  for (let at = 0; at + 8 <= bytes.length;) {
    const tag = view.getUint32(at, littleEndian);
    // An element of up to four bytes keeps its size in the upper half of its type.
    const isSmall = tag >>> 16 !== 0;
    const type = tag & 0xffff;
    const [start, size] = isSmall ? [at + 4, tag >>> 16] : [at + 8, view.getUint32(at + 4, littleEndian)];
    if (start + size > bytes.length) throw damaged();
    elements.push({ type, bytes: bytes.subarray(start, start + size) });
    at = isSmall ? at + 8 : start + (type === COMPRESSED ? size : Math.ceil(size / 8) * 8);
  }
  return elements;
}

function numbersOf(element: Element | undefined, littleEndian: boolean): number[] {
  const format = element && NUMBER_TYPES[element.type];
  if (!format) throw damaged();
  const [size, getter] = format;
  const view = viewOf(element.bytes);
  return Array.from({ length: Math.floor(view.byteLength / size) }, (_, at) =>
    Number(view[getter](at * size, littleEndian)),
  );
}

function arrayOf({ bytes }: Element, littleEndian: boolean, depth: number): MatArray {
  if (bytes.length === 0) return { name: '', rows: 0, values: [] };
  const [flags, dimensions, name, ...content] = elementsOf(bytes, littleEndian);
  if (!name || depth > DEEPEST_CELL) throw damaged();
  const arrayClass = numbersOf(flags, littleEndian)[0] & 0xff;
  const head = { name: new TextDecoder().decode(name.bytes), rows: numbersOf(dimensions, littleEndian)[0] };
  if (arrayClass === CELL_CLASS)
    return { ...head, cells: content.map((cell) => arrayOf(cell, littleEndian, depth + 1)) };
  if (arrayClass < FIRST_NUMERIC_CLASS || arrayClass > 15) return head;
  const values = numbersOf(content[0], littleEndian);
  if (values.length > 0 && !(Number.isInteger(head.rows) && head.rows > 0 && values.length % head.rows === 0))
    throw damaged();
  return { ...head, values };
}

export function readMatFile(bytes: Uint8Array): MatArray[] {
  if (bytes.length < HEADER_BYTES) throw damaged();
  const littleEndian = bytes[126] === 'I'.charCodeAt(0);
  if (viewOf(bytes).getUint16(124, littleEndian) !== 0x0100) {
    throw new InputError('this kind of MAT-file cannot be read. In MATLAB, save it with -v7.');
  }
  return elementsOf(bytes.subarray(HEADER_BYTES), littleEndian)
    .flatMap((element) =>
      element.type === COMPRESSED ? elementsOf(unpack(element.bytes, littleEndian), littleEndian) : [element],
    )
    .filter(({ type }) => type === MATRIX)
    .map((element) => arrayOf(element, littleEndian, 0));
}
