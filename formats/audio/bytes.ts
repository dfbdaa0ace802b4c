/** Bytes that can be read at any place, any number of times: a file, a Blob or an array. */
export interface ByteSource {
  readonly size: number;
  /** Gives fewer bytes only where the source ends. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** The content of a file, in memory. */
export type FileBytes = Blob | ArrayBuffer | Uint8Array | DataView;

/** By their tags, since `instanceof` fails for what comes from another frame or context. */
export function isFileBytes(value: unknown): value is FileBytes {
  const tag = Object.prototype.toString.call(value);
  return /^\[object (Blob|File|(Shared)?ArrayBuffer|DataView|(Int|Uint)8(Clamped)?Array)\]$/.test(tag);
}

export function toByteSource(input: ByteSource | FileBytes): ByteSource {
  if ('byteLength' in input) {
    const bytes = ArrayBuffer.isView(input)
      ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
      : new Uint8Array(input);
    return { size: bytes.length, read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)) };
  }
  if ('read' in input) return input;
  return {
    size: input.size,
    read: async (offset, length) => new Uint8Array(await input.slice(offset, offset + length).arrayBuffer()),
  };
}

export function skipBytes(source: ByteSource, count: number): ByteSource {
  return { size: Math.max(0, source.size - count), read: (offset, length) => source.read(count + offset, length) };
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** One character for each byte, as in the names of chunks. */
export function textAt(bytes: Uint8Array, offset: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + length));
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** The size of the ID3v2 tag that starts these bytes, or 0 if none does. */
export function id3TagSize(bytes: Uint8Array): number {
  if (bytes.length < 10 || textAt(bytes, 0, 3) !== 'ID3' || bytes[3] > 4) return 0;
  const footer = bytes[5] & 0x10 ? 10 : 0;
  return 10 + footer + bytes.subarray(6, 10).reduce((size, byte) => size * 128 + (byte & 0x7f), 0);
}

export const READ_SIZE = 1 << 16;

/** Moves forward through a source, holding only a small window of it. */
export class ByteCursor {
  position: number;
  private readonly source: ByteSource;
  private window: Uint8Array = new Uint8Array(0);
  private windowStart = 0;

  constructor(source: ByteSource, position = 0) {
    this.source = source;
    this.position = position;
  }

  /** At least `length` bytes from the position on, or all that remain. */
  async peek(length: number): Promise<Uint8Array> {
    const wanted = Math.min(this.position + length, this.source.size);
    if (wanted > this.windowStart + this.window.length) {
      this.window = await this.source.read(this.position, length + 2 * READ_SIZE);
      this.windowStart = this.position;
    }
    return this.window.subarray(this.position - this.windowStart);
  }
}

/** Steps to the next byte of this value after the first, or past all of these bytes. */
export function distanceToNext(bytes: Uint8Array, value: number): number {
  const index = bytes.indexOf(value, 1);
  return index < 0 ? bytes.length : index;
}
