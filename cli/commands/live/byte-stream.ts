import { joinBytes } from '../../../formats/audio/bytes.ts';

/** Bytes that arrive in pieces and can be read only once, with a view of those that come next. */
export class ByteStream {
  readonly #pieces: AsyncIterator<Uint8Array>;
  #held: Uint8Array = new Uint8Array(0);

  constructor(pieces: AsyncIterable<Uint8Array>) {
    this.#pieces = pieces[Symbol.asyncIterator]();
  }

  /** All that has arrived, once that is `length` bytes or the stream has ended. */
  async peek(length: number): Promise<Uint8Array> {
    const parts = this.#held.length > 0 ? [this.#held] : [];
    for (let total = this.#held.length; total < length;) {
      const piece = await this.#pieces.next();
      if (piece.done) break;
      parts.push(piece.value);
      total += piece.value.length;
    }
    return (this.#held = parts.length === 1 ? parts[0] : joinBytes(parts));
  }

  /** Steps past bytes that `peek` has shown. */
  advance(length: number): void {
    this.#held = this.#held.subarray(length);
  }

  /** Reads to the end, so that the writer does not meet a closed pipe. */
  async drain(): Promise<void> {
    while ((await this.peek(1)).length > 0) this.advance(Infinity);
  }
}
