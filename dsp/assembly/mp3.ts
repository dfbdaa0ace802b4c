// asc: --initialMemory 16
// Decodes the frames of MPEG 1, 2 and 2.5 audio layer III (ISO/IEC 11172-3 and 13818-3). dsp/mp3-decoder.ts calls it.
import { moveBytes, position, putBytes, read, seek } from './mp3/bits';
import { forgetEarlierGranules, synthesise } from './mp3/filter-bank';
import { granuleAt, LINES, readMpeg1Factors, readMpeg2Factors, readSideInformation, SHORT_BLOCK } from './mp3/granule';
import { readLines } from './mp3/huffman';
import { interleaveWindows, largestLine, scale, undoIntensity, undoMidSide } from './mp3/spectrum';

/** Places among the bytes of bits.ts. The header comes first, and then the reservoir that earlier frames left. */
const RESERVOIR: u32 = 64;
const MOST_RESERVED: u32 = 511;
let reserved: u32 = 0;

const SPECTRUM_BYTES = 4 * LINES + 64;
const UNSCALED = memory.data(SPECTRUM_BYTES, 64);
const LEFT = memory.data(2 * SPECTRUM_BYTES, 64);
const RIGHT = LEFT + SPECTRUM_BYTES;
/** Sound at full scale has lines of about 1. One spoilt gain can give a burst that outweighs a whole recording. */
const LARGEST_LINE: f32 = 16;

export function reserve(bytes: usize): usize {
  return (heap.alloc(bytes + 64) + 63) & ~63;
}

export function reset(): void {
  reserved = 0;
  forgetEarlierGranules();
}

/**
 * The header must be valid. A frame that borrows bytes which are not there is silent. So is a granule that no encoder can
 * have written, and the result is then false.
 */
export function decodeFrame(frame: usize, size: u32, leftSamples: usize, rightSamples: usize): bool {
  const header = bswap(load<u32>(frame));
  const version = (header >> 19) & 3;
  const isMpeg1 = version == 3;
  const rate = ((header >> 10) & 3) + (isMpeg1 ? 0 : version == 2 ? 3 : 6);
  const mode = (header >> 6) & 3;
  const hasMidSide = mode == 1 && (header & 32) != 0;
  const hasIntensity = mode == 1 && (header & 16) != 0;
  const channels: u32 = mode == 3 ? 1 : 2;
  const granules: u32 = isMpeg1 ? 2 : 1;

  putBytes(0, frame, 40);
  // A checksum may follow the header.
  seek(header & 0x10000 ? 32 : 48);
  const borrowed = read(isMpeg1 ? 9 : 8);
  read(isMpeg1 ? 7 - 2 * channels : channels);
  const sharedGroups = isMpeg1 ? read(4 * channels) : 0;
  for (let index: u32 = 0; index < granules; index++) {
    for (let channel: u32 = 0; channel < channels; channel++) readSideInformation(granuleAt(index, channel), rate);
  }
  const sideEnd = min(size, position / 8);
  const available = reserved + size - sideEnd;
  putBytes(RESERVOIR + reserved, frame + sideEnd, size - sideEnd);

  let isIntact = true;
  let start = 8 * (RESERVOIR + reserved - borrowed);
  for (let index: u32 = 0; index < granules; index++) {
    for (let channel: u32 = 0; channel < channels; channel++) {
      const granule = granuleAt(index, channel);
      const end = start + granule.bitCount;
      memory.fill(UNSCALED, 0, SPECTRUM_BYTES);
      const isThere = borrowed <= reserved;
      let fits = !isThere || end <= 8 * (RESERVOIR + available);
      if (isThere && fits) {
        seek(start);
        const shared = index == 0 ? 0 : sharedGroups >> (4 * (channels - 1 - channel));
        if (isMpeg1) readMpeg1Factors(granule, shared, granuleAt(0, channel));
        else readMpeg2Factors(granule, hasIntensity && channel == 1);
        fits = granule.bitCount == 0 || readLines(granule, UNSCALED, end);
      }
      const lines = channel == 0 ? LEFT : RIGHT;
      scale(granule, UNSCALED, lines);
      if (!fits || largestLine(lines) > LARGEST_LINE) {
        memory.fill(lines, 0, SPECTRUM_BYTES);
        isIntact = false;
      }
      start = end;
    }
    if (hasIntensity) undoIntensity(granuleAt(index, 1), LEFT, RIGHT, isMpeg1, hasMidSide);
    else if (hasMidSide) undoMidSide(LEFT, RIGHT, 0, LINES);
    for (let channel: u32 = 0; channel < channels; channel++) {
      const granule = granuleAt(index, channel);
      const lines = channel == 0 ? LEFT : RIGHT;
      if (granule.blockType == SHORT_BLOCK) interleaveWindows(granule, lines);
      synthesise(granule, channel, lines, (channel == 0 ? leftSamples : rightSamples) + 4 * LINES * index);
    }
  }
  reserved = min(available, MOST_RESERVED);
  moveBytes(RESERVOIR, RESERVOIR + available - reserved, reserved);
  return isIntact;
}
