/** Continues a checksum over the bytes from `start` up to `end`. */
export type Checksum = (bytes: Uint8Array, start: number, end: number, soFar?: number) => number;

/** A cyclic redundancy check that takes the top bit first and starts from zero, as in FLAC and Ogg. */
export function cyclicChecksum(bits: 8 | 16 | 32, polynomial: number): Checksum {
  // Narrow checks are worked in the top bits of a 32-bit word, so that one loop serves every width.
  const shift = 32 - bits;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte << 24;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder < 0 ? polynomial << shift : 0);
    return remainder;
  });
  return (bytes, start, end, soFar = 0) => {
    let remainder = soFar << shift;
    for (let index = start; index < end; index++)
      remainder = (remainder << 8) ^ table[(remainder >>> 24) ^ bytes[index]];
    return remainder >>> shift;
  };
}
