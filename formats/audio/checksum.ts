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
  // What a byte comes to after one, two and three more, so that four bytes can be looked up at once.
  const advanced = (earlier: Int32Array): Int32Array => earlier.map((word) => (word << 8) ^ table[word >>> 24]);
  const second = advanced(table);
  const third = advanced(second);
  const fourth = advanced(third);
  return (bytes, start, end, soFar = 0) => {
    let remainder = soFar << shift;
    let index = start;
    for (; index + 4 <= end; index += 4) {
      remainder =
        fourth[(remainder >>> 24) ^ bytes[index]] ^
        third[((remainder >>> 16) & 255) ^ bytes[index + 1]] ^
        second[((remainder >>> 8) & 255) ^ bytes[index + 2]] ^
        table[(remainder & 255) ^ bytes[index + 3]];
    }
    for (; index < end; index++) remainder = (remainder << 8) ^ table[(remainder >>> 24) ^ bytes[index]];
    return remainder >>> shift;
  };
}
