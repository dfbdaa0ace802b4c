import type { Packet } from '../../graph-runtime/declare/port.ts';

const OBJECT_BYTES = 32;
const BUFFER_BYTES = 200;

/** Roughly what a packet's data keeps alive. A list is judged by its first item. */
export function sizeOf(data: unknown): number {
  if (typeof data !== 'object' || data === null) return 16;
  if (ArrayBuffer.isView(data)) return BUFFER_BYTES + data.byteLength;
  if (Array.isArray(data)) return OBJECT_BYTES + (data.length > 0 ? data.length * sizeOf(data[0]) : 0);
  let bytes = OBJECT_BYTES;
  for (const key in data) bytes += sizeOf((data as Record<string, unknown>)[key]);
  return bytes;
}

/** A stream as it is being recorded. `packets` is gone once the cache has given it up. */
export class Take {
  packets: Packet[] | undefined = [];
  bytes = 0;
  readonly key: string;

  constructor(key: string) {
    this.key = key;
  }

  add(packet: Packet): void {
    if (!this.packets) return;
    this.bytes += OBJECT_BYTES + (packet.data === this.packets.at(-1)?.data ? 0 : sizeOf(packet.data));
    this.packets.push(packet);
  }
}

/** Whole streams by their taps' keys, within a memory bound. */
export class StreamCache {
  readonly #limit: number;
  /** The least recently used comes first. */
  readonly #entries = new Map<string, Take>();

  constructor(limitBytes: number) {
    this.#limit = limitBytes;
  }

  get bytes(): number {
    return [...this.#entries.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  get(key: string): readonly Packet[] | undefined {
    const entry = this.#entries.get(key);
    if (entry) this.store(entry);
    return entry?.packets;
  }

  has(key: string): boolean {
    return this.#entries.has(key);
  }

  store(take: Take): void {
    this.#entries.delete(take.key);
    if (take.packets) this.#entries.set(take.key, take);
  }

  clear(): void {
    this.#entries.clear();
  }

  /**
   * Makes room for takes that are `share` complete. `depths` says, for each stream of the current patch, how far from
   * the end of the patch it is last read. Streams of earlier patches go first, and then the large and early ones: what
   * lies late saves the most work. Those being `read` stay.
   */
  makeRoom(
    takes: readonly Take[],
    share: number,
    depths: ReadonlyMap<string, number>,
    read: ReadonlySet<string>,
  ): void {
    const claims = new Map<Take, number>();
    for (const take of takes) if (take.packets) claims.set(take, take.bytes / share);
    for (const entry of this.#entries.values()) claims.set(entry, entry.bytes);
    let excess = [...claims.values()].reduce((sum, bytes) => sum + bytes, 0) - this.#limit;
    if (excess <= 0) return;
    const oversized = [...claims].filter(([, bytes]) => bytes > this.#limit).map(([take]) => take);
    const stale = [...this.#entries.values()].filter(({ key }) => !depths.has(key));
    const burden = (take: Take): number => (claims.get(take) ?? 0) * (1 + (depths.get(take.key) ?? 0));
    const heaviest = [...claims.keys()].sort((a, b) => burden(b) - burden(a));
    for (const take of new Set([...oversized, ...stale, ...heaviest])) {
      if (excess <= 0) return;
      if (read.has(take.key)) continue;
      excess -= claims.get(take) ?? 0;
      if (this.#entries.get(take.key) === take) this.#entries.delete(take.key);
      else take.packets = undefined;
    }
  }
}
