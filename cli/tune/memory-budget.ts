// Rough costs in V8, on the safe side.
const OBJECT_BYTES = 32;
const FIELD_BYTES = 20;
const BUFFER_BYTES = 200;

/** The bytes that a value keeps alive. A buffer counts whole, and once, however many views it has. */
export function sizeOf(value: unknown, counted: WeakSet<object> = new WeakSet()): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (ArrayBuffer.isView(value)) {
    if (counted.has(value.buffer)) return BUFFER_BYTES;
    counted.add(value.buffer);
    return BUFFER_BYTES + value.buffer.byteLength;
  }
  let bytes = OBJECT_BYTES;
  for (const field of Array.isArray(value) ? value : Object.values(value))
    bytes += FIELD_BYTES + sizeOf(field, counted);
  return bytes;
}

/**
 * First come, first kept. A search visits its recordings in a circle, so making room for the newest would throw each
 * away just before its next use.
 */
export class MemoryBudget {
  private free: number;

  constructor(bytes: number) {
    this.free = bytes;
  }

  take(bytes: number): boolean {
    if (bytes > this.free) return false;
    this.free -= bytes;
    return true;
  }

  giveBack(bytes: number): void {
    this.free += bytes;
  }
}
