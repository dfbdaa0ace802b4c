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
  const block = new Float32Array(size);
  let frameIndex: number | undefined;
  let inputEnd = 0;
  const sendBlock = (index: number): number => {
    send(block, index);
    block.copyWithin(0, hop).fill(0, Math.max(0, size - hop));
    return index + 1;
  };
  return {
    push(samples, index) {
      // The input need not start at 0, and may jump: it can be a region, or live input with a part dropped.
      if (frameIndex === undefined || index > inputEnd + size) {
        frameIndex = Math.ceil(index / hop);
        block.fill(0);
      }
      inputEnd = index + samples.length;
      for (;;) {
        const blockStart = frameIndex * hop - lead;
        const from = Math.max(index, blockStart);
        const to = Math.min(inputEnd, blockStart + size);
        if (from < to) block.set(samples.subarray(from - index, to - index), from - blockStart);
        if (inputEnd < blockStart + size) return;
        frameIndex = sendBlock(frameIndex);
      }
    },
    flush() {
      while (frameIndex !== undefined && frameIndex * hop < inputEnd) frameIndex = sendBlock(frameIndex);
    },
  };
}
