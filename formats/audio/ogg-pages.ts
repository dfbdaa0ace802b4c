// The intact pages of an Ogg file (RFC 3533), and the packets in them.
import { type ByteCursor, distanceToNext, joinBytes, textAt, viewOf } from './bytes.ts';
import { cyclicChecksum } from './checksum.ts';

export interface OggPage {
  /** Tells the streams of one file apart. */
  readonly serial: number;
  readonly sequence: number;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** The page opens with the rest of a packet. */
  readonly continues: boolean;
  /** The stream's count of samples at the end of the last whole packet, or -1. */
  readonly granule: number;
  readonly segmentSizes: Uint8Array;
  readonly body: Uint8Array;
}

const HEADER_BYTES = 27;
export const LARGEST_PAGE = HEADER_BYTES + 255 + 255 * 255;
const CHECKSUM_OFFSET = 22;
const FULL_SEGMENT = 255;
/** Only pictures are larger, and of those the start is enough. */
const LARGEST_PACKET_KEPT = 1 << 21;

const checksum = cyclicChecksum(32, 0x04c11db7);

function pageSize(bytes: Uint8Array): number {
  if (bytes.length < HEADER_BYTES || textAt(bytes, 0, 5) !== 'OggS\0') return 0;
  const bodyStart = HEADER_BYTES + bytes[HEADER_BYTES - 1];
  const size = bytes.subarray(HEADER_BYTES, bodyStart).reduce((total, segment) => total + segment, bodyStart);
  if (size > bytes.length) return 0;
  const head = checksum(new Uint8Array(4), 0, 4, checksum(bytes, 0, CHECKSUM_OFFSET));
  return checksum(bytes, CHECKSUM_OFFSET + 4, size, head) === viewOf(bytes).getUint32(CHECKSUM_OFFSET, true) ? size : 0;
}

export async function* oggPages(cursor: ByteCursor): AsyncGenerator<OggPage> {
  for (;;) {
    const bytes = await cursor.peek(LARGEST_PAGE);
    if (bytes.length === 0) return;
    const size = pageSize(bytes);
    cursor.position += size || distanceToNext(bytes, 'O'.charCodeAt(0));
    if (size === 0) continue;
    const view = viewOf(bytes);
    const bodyStart = HEADER_BYTES + bytes[HEADER_BYTES - 1];
    yield {
      continues: (bytes[5] & 1) !== 0,
      isFirst: (bytes[5] & 2) !== 0,
      isLast: (bytes[5] & 4) !== 0,
      granule: Number(view.getBigInt64(6, true)),
      serial: view.getUint32(14, true),
      sequence: view.getUint32(18, true),
      segmentSizes: bytes.subarray(HEADER_BYTES, bodyStart),
      body: bytes.subarray(bodyStart, size),
    };
  }
}

/** Joins the segments of one stream's pages into packets. */
export class PacketJoiner {
  private parts: Uint8Array[] = [];
  private size = 0;
  private sequence?: number;

  /** The packets that end on this page, and whether pages are missing before it. */
  take(page: OggPage): { packets: Uint8Array[]; afterGap: boolean } {
    const afterGap = this.sequence !== undefined && page.sequence !== this.sequence + 1;
    this.sequence = page.sequence;
    if (afterGap || !page.continues) [this.parts, this.size] = [[], 0];
    let headless = page.continues && this.parts.length === 0;

    const packets: Uint8Array[] = [];
    let start = 0;
    let end = 0;
    for (const segment of page.segmentSizes) {
      end += segment;
      if (segment === FULL_SEGMENT) continue;
      const tail = page.body.subarray(start, end);
      if (!headless) packets.push(this.parts.length > 0 ? joinBytes([...this.parts, tail]) : tail);
      [this.parts, this.size, headless, start] = [[], 0, false, end];
    }
    if (start < end && !headless && this.size < LARGEST_PACKET_KEPT) {
      this.parts.push(page.body.subarray(start, end));
      this.size += end - start;
    }
    return { packets, afterGap };
  }
}
