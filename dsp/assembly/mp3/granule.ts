// A granule is 576 lines of one channel's spectrum. This reads how it is coded: its side information and scale factors.
import { read } from './bits';
import { BAND_WIDTHS } from './tables';

export const LINES = 576;
export const SHORT_BLOCK = 2;
/** Stands for the window of a band that belongs to a long block. */
export const LONG = 3;

/** A band of the scale factors. Each of a short block's three windows has its own. */
@unmanaged
export class Band {
  start: u32;
  width: u32;
  window: u32;
  factor: u32;
  /** In intensity stereo the right channel's factors are positions, and this one means that a band has none. */
  noPosition: u32;
}

@unmanaged
export class Granule {
  bitCount: u32;
  pairedLines: u32;
  gain: i32;
  /** Says how many bits the scale factors take. */
  compression: u32;
  blockType: u32;
  /** The lowest lines of a short block are those of a long one. */
  isMixed: bool;
  /** Five bits for each of three regions, and three for each of three windows, the first at the top. */
  codes: u32;
  windowGains: u32;
  secondRegion: u32;
  thirdRegion: u32;
  isEmphasised: bool;
  /** A step of a scale factor, in quarters of an octave. */
  factorStep: i32;
  quadrupleCode: u32;
  bandCount: u32;

  /** The bands follow the fields in memory. */
  band(index: u32): Band {
    return changetype<Band>(changetype<usize>(this) + offsetof<Granule>() + index * offsetof<Band>());
  }
}

const GRANULE_BYTES = 1024;
const GRANULES = memory.data(4 * GRANULE_BYTES, 16);

export function granuleAt(index: u32, channel: u32): Granule {
  return changetype<Granule>(GRANULES + (2 * index + channel) * GRANULE_BYTES);
}

function addBand(granule: Granule, start: u32, width: u32, window: u32): u32 {
  const band = granule.band(granule.bandCount++);
  band.start = start;
  band.width = width;
  band.window = window;
  band.factor = 0;
  return start + width;
}

function listBands(granule: Granule, widths: usize, isMpeg1: bool): void {
  const isShort = granule.blockType == SHORT_BLOCK;
  const longBands: u32 = !isShort ? 22 : !granule.isMixed ? 0 : isMpeg1 ? 8 : 6;
  let start: u32 = 0;
  granule.bandCount = 0;
  for (let at: u32 = 0; at < longBands; at++) start = addBand(granule, start, load<u8>(widths + at), LONG);
  for (let at = granule.isMixed ? 3 : 0; isShort && at < 13; at++) {
    for (let window = 0; window < 3; window++) start = addBand(granule, start, load<u8>(widths + 22 + at), window);
  }
}

/** `rate` counts through the sample rates of `BAND_WIDTHS`. */
export function readSideInformation(granule: Granule, rate: u32): void {
  const isMpeg1 = rate < 3;
  const widths = BAND_WIDTHS + 35 * rate;
  granule.bitCount = read(12);
  granule.pairedLines = min(LINES, 2 * read(9));
  granule.gain = read(8);
  granule.compression = read(isMpeg1 ? 4 : 9);
  const switchesWindow = read(1) == 1;
  granule.blockType = switchesWindow ? read(2) : 0;
  granule.isMixed = switchesWindow && read(1) == 1;
  granule.codes = switchesWindow ? read(10) << 5 : read(15);
  granule.windowGains = switchesWindow ? read(9) : 0;
  listBands(granule, widths, isMpeg1);
  const second = switchesWindow ? 8 : read(4) + 1;
  const third = switchesWindow ? 22 : second + read(3) + 1;
  // A short block's first region is three bands of three windows, and those bands are equally wide.
  granule.secondRegion = granule.blockType == SHORT_BLOCK ? 9 * <u32>load<u8>(widths + 22) : granule.band(second).start;
  granule.thirdRegion = third < 22 ? granule.band(third).start : LINES;
  granule.isEmphasised = isMpeg1 && read(1) == 1;
  granule.factorStep = 2 << read(1);
  granule.quadrupleCode = read(1);
}

/**
 * Scale factors come in four groups. A row has the groups' sizes in a long, a short and a mixed block. In the rows of
 * MPEG 2, the compression is a number whose four digits are the groups' bits, and the bases of those digits follow.
 */
// prettier-ignore
const GROUPS = memory.data<u8>([
  6, 5, 5, 5,    9, 9, 9, 9,     6, 9, 9, 9,    5, 5, 4, 4,
  6, 5, 7, 3,    9, 9, 12, 6,    6, 9, 12, 6,   5, 5, 4, 1,
  11, 10, 0, 0,  18, 18, 0, 0,   15, 18, 0, 0,  4, 3, 1, 1,
  // For positions in intensity stereo.
  7, 7, 7, 0,    12, 12, 12, 0,  6, 15, 12, 0,  5, 6, 6, 1,
  6, 6, 6, 3,    12, 9, 9, 6,    6, 12, 9, 6,   4, 4, 4, 1,
  8, 8, 5, 0,    15, 12, 9, 0,   6, 18, 9, 0,   4, 3, 1, 1,
  // For MPEG 1.
  6, 5, 5, 5,    9, 9, 6, 12,    8, 9, 6, 12,
]);
/** For each compression of MPEG 1, a hexadecimal digit with the bits of each group. */
const MPEG_1_BITS = memory.data<u16>([
  0x0000, 0x0011, 0x0022, 0x0033, 0x3300, 0x1111, 0x1122, 0x1133, 0x2211, 0x2222, 0x2233, 0x3311, 0x3322, 0x3333,
  0x4422, 0x4433,
]);

/** `shared` has a bit for each group that takes its factors from `earlier`. */
function readGroups(granule: Granule, row: u32, bitsOfGroups: u32, shared: u32, earlier: Granule): void {
  const sizes = GROUPS + 16 * row + (granule.blockType != SHORT_BLOCK ? 0 : granule.isMixed ? 8 : 4);
  let at: u32 = 0;
  for (let group = 0; group < 4; group++) {
    const bits = (bitsOfGroups >> (12 - 4 * group)) & 15;
    for (const end = at + load<u8>(sizes + group); at < end; at++) {
      granule.band(at).factor = shared & (8 >> group) ? earlier.band(at).factor : read(bits);
      granule.band(at).noPosition = row == 6 ? 7 : bits > 0 ? (1 << bits) - 1 : 1;
    }
  }
}

export function readMpeg1Factors(granule: Granule, shared: u32, earlier: Granule): void {
  const bits = load<u16>(MPEG_1_BITS + 2 * granule.compression);
  readGroups(granule, 6, bits, granule.blockType == SHORT_BLOCK ? 0 : shared, earlier);
}

export function readMpeg2Factors(granule: Granule, arePositions: bool): void {
  let number = granule.compression >> u32(arePositions);
  for (let row = arePositions ? 3 : 0; ; row++) {
    let bits: u32 = 0;
    let rest = number;
    let numbersInRow: u32 = 1;
    for (let group = 3; group >= 0; group--) {
      const base = <u32>load<u8>(GROUPS + 16 * row + 12 + group);
      bits |= (rest % base) << (12 - 4 * group);
      rest /= base;
      numbersInRow *= base;
    }
    granule.isEmphasised = row == 2;
    if (rest == 0) return readGroups(granule, row, bits, 0, granule);
    number -= numbersInRow;
  }
}
