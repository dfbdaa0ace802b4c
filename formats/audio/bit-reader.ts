/** Bits that one unaligned 32-bit read is sure to hold. */
const WINDOW_BITS = 25;

/** Reads bits, highest first. Reading past the end throws a RangeError. */
export class BitReader {
  private readonly view: DataView;
  private position: number;

  constructor(bytes: Uint8Array, firstByte: number) {
    const padded = new Uint8Array(bytes.length + 4);
    padded.set(bytes);
    this.view = new DataView(padded.buffer);
    this.position = 8 * firstByte;
  }

  unsigned(bits: number): number {
    if (bits === 0) return 0;
    if (bits > WINDOW_BITS) return this.unsigned(bits - 16) * 65536 + this.unsigned(16);
    const window = this.view.getInt32(this.position >> 3) << (this.position & 7);
    this.position += bits;
    return window >>> (32 - bits);
  }

  signed(bits: number): number {
    const value = this.unsigned(bits);
    return bits > 0 && value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
  }

  /** The count of zeros before the next one. */
  unary(): number {
    for (let zeros = 0; ; zeros += WINDOW_BITS, this.position += WINDOW_BITS) {
      const leading = Math.clz32(this.view.getInt32(this.position >> 3) << (this.position & 7));
      if (leading < WINDOW_BITS) {
        this.position += leading + 1;
        return zeros + leading;
      }
    }
  }

  /** Signed numbers in Rice code: a unary high part and `lowBits` more, with the sign in the lowest bit. */
  rice(target: Float64Array, start: number, end: number, lowBits: number): void {
    const { view } = this;
    let position = this.position | 0;
    for (let index = start; index < end; index++) {
      const window = view.getInt32(position >> 3) << (position & 7);
      const high = Math.clz32(window);
      const bits = high + 1 + lowBits;
      let folded: number;
      if (bits <= WINDOW_BITS) {
        folded = (high << lowBits) | ((window >>> (32 - bits)) ^ (1 << lowBits));
        position = (position + bits) | 0;
      } else {
        this.position = position;
        folded = (this.unary() << lowBits) | this.unsigned(lowBits);
        position = this.position | 0;
      }
      target[index] = (folded >>> 1) ^ -(folded & 1);
    }
    this.position = position;
  }
}
