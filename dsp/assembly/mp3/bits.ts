// The bytes that are being read. They lie in memory backwards, so that a little-endian load gives their bits in order.

/** Room for a header with its side information, the reservoir, a frame, and all that a false length can read beyond. */
const SIZE = 8192;
const LAST = memory.data(SIZE) + SIZE - 1;

/** Counted in bits. */
export let position: u32 = 0;

export function seek(to: u32): void {
  position = to;
}

/** At least 57 bits, from the top down. */
export function peek(at: u32): u64 {
  return load<u64>(LAST - 7 - (at >> 3)) << (at & 7);
}

/** The first `count` of `bits`. That may be none. */
export function top(bits: u64, count: u32): u32 {
  return <u32>((bits >> 1) >> (63 - count));
}

export function read(count: u32): u32 {
  position += count;
  return top(peek(position - count), count);
}

/** It may spoil seven more bytes. */
export function putBytes(place: u32, source: usize, count: u32): void {
  for (let at: u32 = 0; at < count; at += 8) store<u64>(LAST - 7 - place - at, bswap<u64>(load<u64>(source + at)));
}

export function moveBytes(place: u32, from: u32, count: u32): void {
  memory.copy(LAST + 1 - place - count, LAST + 1 - from - count, count);
}
