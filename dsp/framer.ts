const MOST_BLOCKS = 32;

export interface Framer {
  /** Takes samples that start at sample `index`, and sends each block that they complete. */
  push(samples: Float32Array, index: number): void;
  /** Sends the remaining blocks whose own sample lies within the input, with zeros beyond its end. */
  flush(): void;
}

/**
 * Cuts a stream into blocks, of which block i starts `lead` samples before sample i × hop. `send` gets the framer's own
 * buffer, and must copy what it keeps.
 */
export function createFramer(
  { size, hop, lead }: { size: number; hop: number; lead: number },
  send: (block: Float32Array, frameIndex: number) => void,
): Framer {
  // The blocks overlap in one buffer, whose content moves only when the last of them has been sent.
  const count = Math.min(MOST_BLOCKS, 2 * Math.ceil(size / hop));
  const buffer = new Float32Array(size + (count - 1) * hop);
  const blocks = Array.from({ length: count }, (_, at) => buffer.subarray(at * hop, at * hop + size));
  /** The index of the frame in the buffer's first block, and how many blocks from there have been sent. */
  let first: number | undefined;
  let sent = 0;
  let inputEnd = 0;

  /** Sends the blocks up to, but without, frame `end`. Gives the new first frame, which differs if the buffer has moved. */
  function sendBefore(end: number, firstFrame: number): number {
    for (; sent < count && firstFrame + sent < end; sent++) send(blocks[sent], firstFrame + sent);
    if (sent < count) return firstFrame;
    buffer.copyWithin(0, count * hop).fill(0, Math.max(0, size - hop));
    sent = 0;
    return firstFrame + count;
  }

  return {
    push(samples, index) {
      // The input need not start at 0, and may jump: it can be a region, or live input with a part dropped.
      if (first === undefined || index > inputEnd + size) {
        first = Math.ceil(index / hop);
        sent = 0;
        buffer.fill(0);
      }
      inputEnd = index + samples.length;
      for (let before = NaN; first !== before;) {
        before = first;
        const start = first * hop - lead;
        const from = Math.max(index, start);
        const to = Math.min(inputEnd, start + buffer.length);
        if (from < to)
          buffer.set(to - from < samples.length ? samples.subarray(from - index, to - index) : samples, from - start);
        first = sendBefore(Math.floor((inputEnd + lead - size) / hop) + 1, first);
      }
    },
    flush() {
      while (first !== undefined && (first + sent) * hop < inputEnd)
        first = sendBefore(Math.ceil(inputEnd / hop), first);
    },
  };
}
