// WAV in its three wrappings: RIFF, big-endian RIFX, and RF64 (or BW64) with 64-bit sizes.
import { type ByteSource, textAt, viewOf } from './bytes.ts';
import { type Chunk, chunksOf, isPlaceholderSize, LEAST_OVERRUN, samplesEndAt } from './chunks.ts';
import { pcmCodec, type SampleData, type UnitCodec, unitRecording } from './pcm.ts';
import { checkLimits, ForeignCodec, type Recording, Unreadable } from './recording.ts';

const TAGS = { integer: 1, msAdpcm: 2, float: 3, alaw: 6, ulaw: 7, imaAdpcm: 0x11, extensible: 0xfffe } as const;
const SHORTEST_FORMAT = 16;
const LONGEST_FORMAT = 2048;

export async function open(source: ByteSource): Promise<Recording> {
  const littleEndian = textAt(await source.read(0, 4), 0, 4) !== 'RIFX';
  let format: Uint8Array | undefined;
  let data: Chunk | undefined;
  let longSize: number | undefined;
  for await (const chunk of chunksOf(source, littleEndian)) {
    if (chunk.id === 'fmt ') format = await source.read(chunk.start, Math.min(chunk.size, LONGEST_FORMAT));
    if (chunk.id === 'data') data = chunk;
    if (chunk.id === 'ds64') {
      const sizes = await source.read(chunk.start, 16);
      if (sizes.length === 16) longSize = Number(viewOf(sizes).getBigInt64(8, true));
    }
    if (format && data) break;
  }
  if (!format || format.length < SHORTEST_FORMAT || !data) {
    throw new Unreadable(`is a WAV file that is cut or damaged in its header: it has no ${format ? 'data' : 'format'}`);
  }

  const view = viewOf(format);
  const shape = { channels: view.getUint16(2, littleEndian), sampleRate: view.getUint32(4, littleEndian) };
  checkLimits(shape);
  const codec =
    plainCodecOf(view, shape.channels, littleEndian) ?? (await compressedCodecOf(view, shape.channels, littleEndian));
  const extent = await extentOf(source, data, longSize, littleEndian);
  return unitRecording(source, { ...shape, codec, start: data.start, ...extent });
}

async function extentOf(
  source: ByteSource,
  data: Chunk,
  longSize: number | undefined,
  littleEndian: boolean,
): Promise<Pick<SampleData, 'size' | 'overruns'>> {
  const available = source.size - data.start;
  const isLong = data.size === 0xffffffff && longSize !== undefined;
  const size = isLong ? longSize : data.size;
  if (size < 0) return {};
  if (size <= available && (await samplesEndAt(source, data.start + size, littleEndian))) return { size };
  if (size === 0 || (!isLong && isPlaceholderSize(size))) return {};
  return available - size >= LEAST_OVERRUN ? { overruns: true } : { size };
}

/** The fields of a format chunk. Those that it is too short for are 0. */
function fieldsOf(format: DataView, littleEndian: boolean): { word: (offset: number) => number; tag: number } {
  const word = (offset: number): number =>
    offset + 2 > format.byteLength ? 0 : format.getUint16(offset, littleEndian);
  // The real tag of an extensible format is the first 32 bits of a GUID, of which one half is zero.
  return { word, tag: word(0) === TAGS.extensible ? word(24) || word(26) : word(0) };
}

/** The codec that a format chunk asks for, unless its samples are compressed. */
export function plainCodecOf(format: DataView, channels: number, littleEndian: boolean): UnitCodec | undefined {
  const { word, tag } = fieldsOf(format, littleEndian);
  if (tag !== TAGS.integer && tag !== TAGS.float) return undefined;
  // Samples may lie in wider slots than their bits need, such as 20 bits in 4 bytes.
  const needed = Math.ceil(word(14) / 8);
  const slot = word(12) / channels;
  const sampleBytes = Number.isInteger(slot) && slot > needed && slot <= 8 ? slot : needed;
  const kind = tag === TAGS.float ? 'float' : sampleBytes === 1 ? 'unsigned' : 'signed';
  return pcmCodec({ kind, sampleBytes, littleEndian, channels });
}

async function compressedCodecOf(format: DataView, channels: number, littleEndian: boolean): Promise<UnitCodec> {
  const { word, tag } = fieldsOf(format, littleEndian);
  const unitBytes = word(12);
  const { adpcmCodec, lawCodec } = await import('./compressed-pcm.ts');
  if (tag === TAGS.alaw || tag === TAGS.ulaw) return lawCodec(tag === TAGS.alaw ? 'alaw' : 'ulaw', channels);
  if (littleEndian && word(14) === 4) {
    if (tag === TAGS.imaAdpcm) return adpcmCodec('ima-adpcm', channels, unitBytes, []);
    if (tag === TAGS.msAdpcm) {
      const pairs = word(0) === TAGS.extensible ? 0 : Math.min(word(20), 256);
      const predictors = Array.from({ length: 2 * pairs }, (_, index) => word(22 + 2 * index));
      return adpcmCodec('ms-adpcm', channels, unitBytes, predictors);
    }
  }
  throw new ForeignCodec(`a WAV file with codec 0x${tag.toString(16)}`);
}
