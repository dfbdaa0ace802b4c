// A typed array with a buffer of its own costs a microsecond or more, which is much beside a fast node's work.

const SLAB_FLOATS = 20480;
const MOST_IN_A_SLAB = 16;

/**
 * Gives a function that makes arrays of zeros, several to a buffer. None is ever used again, so whoever receives one
 * may keep it. A kept array holds on to its neighbours: at most 80 kB, and at most 15 of them.
 */
export function createAllocator(length: number): () => Float32Array {
  const perSlab = Math.min(MOST_IN_A_SLAB, Math.floor(SLAB_FLOATS / length));
  if (perSlab < 2) return () => new Float32Array(length);
  let slab = new ArrayBuffer(0);
  let left = 0;
  return () => {
    // A slab is empty if its last receiver has transferred it to another thread.
    if (left === 0 || slab.byteLength === 0) {
      slab = new ArrayBuffer(4 * length * perSlab);
      left = perSlab;
    }
    return new Float32Array(slab, 4 * length * (perSlab - left--), length);
  };
}

/** Gives a function that copies what `source` holds at that moment. */
export function copierOf(source: Float32Array): () => Float32Array {
  const allocate = createAllocator(source.length);
  return () => {
    const copy = allocate();
    copy.set(source);
    return copy;
  };
}
