// Finds the intact frames of a FLAC stream (RFC 9639, section 9).
import { type ByteCursor, distanceToNext, textAt, viewOf } from './bytes.ts';
import { cyclicChecksum } from './checksum.ts';

export interface StreamInfo {
  readonly sampleRate: number;
  readonly channels: number;
  readonly bits: number;
  readonly blockSize: number;
  readonly variesBlockSize: boolean;
  readonly largestFrame: number;
  /** Samples, or 0 where the encoder did not know. */
  readonly length: number;
}

export interface FrameHeader {
  readonly firstSample: number;
  readonly samples: number;
  readonly sampleRate: number;
  readonly channels: number;
  readonly bits: number;
  /** Below 8 the channels are independent; from 8 on, a stereo pair is coded with its difference. */
  readonly layout: number;
  readonly headerSize: number;
}

export interface FlacFrame extends FrameHeader {
  readonly bytes: Uint8Array;
  /** Unreadable bytes came before it. */
  readonly afterDamage: boolean;
}

export const STREAM_INFO_BYTES = 34;
export const LONGEST_HEADER = 16;
const SYNC_BYTE = 0xff;
/** By the header's code. 0 stands for the stream's. */
const SAMPLE_BITS = [0, 8, 12, 0, 16, 20, 24, 32];
const RATES = [0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];

const headerChecksum = cyclicChecksum(8, 0x07);
const frameChecksum = cyclicChecksum(16, 0x8005);

export function parseStreamInfo(bytes: Uint8Array): StreamInfo {
  const view = viewOf(bytes);
  const packed = view.getUint32(10);
  return {
    blockSize: view.getUint16(2),
    variesBlockSize: view.getUint16(0) !== view.getUint16(2),
    largestFrame: view.getUint32(6) & 0xffffff,
    sampleRate: packed >>> 12,
    channels: ((packed >> 9) & 7) + 1,
    bits: ((packed >> 4) & 31) + 1,
    length: (packed & 15) * 2 ** 32 + view.getUint32(14),
  };
}

export function parseHeader(bytes: Uint8Array, at: number, info: StreamInfo): FrameHeader | null {
  if (bytes[at] !== SYNC_BYTE || (bytes[at + 1] & 0xfe) !== 0xf8) return null;
  const [sizeCode, rateCode, layout] = [bytes[at + 2] >> 4, bytes[at + 2] & 15, bytes[at + 3] >> 4];
  if (sizeCode === 0 || rateCode === 15 || layout > 10) return null;

  // The number of the frame, or of its first sample, is coded like a UTF-8 character.
  let end = at + 4;
  const leadingOnes = Math.clz32(~(bytes[end] << 24));
  let number = bytes[end++] & (0x7f >> leadingOnes);
  for (let more = 1; more < leadingOnes; more++) number = number * 64 + (bytes[end++] & 0x3f);

  let samples = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6) samples = bytes[end++] + 1;
  if (sizeCode === 7) samples = bytes[end++] * 256 + bytes[end++] + 1;
  let sampleRate = RATES[rateCode] || info.sampleRate;
  if (rateCode === 12) sampleRate = 1000 * bytes[end++];
  if (rateCode > 12) sampleRate = (bytes[end++] * 256 + bytes[end++]) * (rateCode === 14 ? 10 : 1);
  if (end >= bytes.length || headerChecksum(bytes, at, end) !== bytes[end]) return null;
  // Early encoders varied the block size without setting the bit that says so.
  const countsSamples = (bytes[at + 1] & 1) === 1 || info.variesBlockSize;
  const firstSample = countsSamples ? number : number * info.blockSize;
  const bits = SAMPLE_BITS[(bytes[at + 3] >> 1) & 7] || info.bits;
  const channels = layout < 8 ? layout + 1 : 2;
  return { firstSample, samples, sampleRate, channels, bits, layout, headerSize: end + 1 - at };
}

/** A frame states no size: it ends where its checksum holds and a header or the end follows. 0 if there is no such place. */
function frameSize(bytes: Uint8Array, limit: number, info: StreamInfo): number {
  let checksum = 0;
  let checked = 0;
  for (let at = bytes.indexOf(SYNC_BYTE, 1); at > 0 && at <= limit; at = bytes.indexOf(SYNC_BYTE, at + 1)) {
    if (!parseHeader(bytes, at, info)) continue;
    checksum = frameChecksum(bytes, checked, at, checksum);
    checked = at;
    if (checksum === 0) return at;
  }
  // The last frame may be followed by a tag or by another file.
  checksum = 0;
  for (let end = 1; end <= Math.min(limit, bytes.length); end++) {
    checksum = frameChecksum(bytes, end - 1, end, checksum);
    if (checksum === 0 && /^($|TAG|APET|ID3|fLaC)/.test(textAt(bytes, end, 4))) return end;
  }
  return 0;
}

/** Ends with 'cut' if a frame began after the last intact one. */
export async function* flacFrames(cursor: ByteCursor, info: StreamInfo): AsyncGenerator<FlacFrame | 'cut'> {
  let afterDamage = false;
  let brokenFrame = false;
  for (;;) {
    let bytes = await cursor.peek(LONGEST_HEADER + 1);
    if (bytes.length === 0) break;
    const header = parseHeader(bytes, 0, info);
    // By the frame's own shape, which may differ from the stream's.
    const uncompressed = header ? Math.ceil((header.samples * header.channels * header.bits) / 8) : 0;
    const limit = Math.max(info.largestFrame, 2 * uncompressed + 1024);
    if (header) bytes = await cursor.peek(limit + LONGEST_HEADER);
    const size = header ? frameSize(bytes, limit, info) : 0;
    if (header && size > 0) {
      yield { bytes: bytes.subarray(0, size), ...header, afterDamage };
      afterDamage = brokenFrame = false;
    } else {
      afterDamage = true;
      brokenFrame ||= header !== null;
    }
    cursor.position += size || distanceToNext(bytes, SYNC_BYTE);
  }
  if (brokenFrame) yield 'cut';
}
