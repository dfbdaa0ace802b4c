// The named chunks of which WAV and AIFF files are made.
import { type ByteSource, textAt, viewOf } from './bytes.ts';

export interface Chunk {
  readonly id: string;
  /** Where the content begins. */
  readonly start: number;
  readonly size: number;
}

/** Fewer stray bytes than this after the samples are padding. */
export const LEAST_OVERRUN = 4096;

const FIRST_CHUNK = 12;
const MOST_CHUNKS = 10_000;

/** Any printable characters, as in AIFF's `(c) `. A space in front would be padding. */
function isChunkId(bytes: Uint8Array, offset = 0): boolean {
  return /^[!-~©][ -~]{3}$/.test(textAt(bytes, offset, 4));
}

export async function* chunksOf(source: ByteSource, littleEndian: boolean): AsyncGenerator<Chunk> {
  let position = FIRST_CHUNK;
  for (let count = 0; count < MOST_CHUNKS; count++) {
    const bytes = await source.read(position, 9);
    // A chunk of odd size should be followed by a byte of padding, but some writers leave it out.
    const padding = isChunkId(bytes) ? 0 : 1;
    if (bytes.length < padding + 8) return;
    const start = position + padding + 8;
    const size = viewOf(bytes).getUint32(padding + 4, littleEndian);
    if (!isChunkId(bytes, padding)) return;
    yield { id: textAt(bytes, padding, 4), start, size };
    position = start + size;
  }
}

/** Programs that write to a pipe cannot go back to fill in a size. They leave one at or just under 2 or 4 GiB. */
export function isPlaceholderSize(size: number): boolean {
  return size >= 0xffff0000 || (size >= 0x7fff0000 && size <= 0x80000000) || Math.abs(size - 0x7f000000) < 0x1000;
}

/** Whether the file ends at this place, or goes on with another chunk or a tag rather than with samples. */
export async function samplesEndAt(source: ByteSource, position: number, littleEndian: boolean): Promise<boolean> {
  const bytes = await source.read(position, 9);
  if (bytes.length < 9) return true;
  return [0, 1].some(
    (padding) =>
      /^(ID3|TAG|APET|LIST|id3 )/.test(textAt(bytes, padding, 4)) ||
      (isChunkId(bytes, padding) && position + viewOf(bytes).getUint32(padding + 4, littleEndian) <= source.size),
  );
}
