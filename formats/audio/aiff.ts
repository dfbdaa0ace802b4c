// AIFF, and AIFC with its named sample types.
import { quote } from '../../graph-runtime/errors.ts';
import { type ByteSource, textAt, viewOf } from './bytes.ts';
import { type Chunk, chunksOf, isPlaceholderSize, LEAST_OVERRUN, samplesEndAt } from './chunks.ts';
import { pcmCodec, type PcmLayout, type UnitCodec, unitRecording } from './pcm.ts';
import { checkLimits, ForeignCodec, type Recording, Unreadable } from './recording.ts';

const PCM_TYPES = new Map<string, Partial<PcmLayout>>([
  ['none', {}],
  ['twos', {}],
  ['sowt', { littleEndian: true }],
  ['raw ', { kind: 'unsigned' }],
  ['in24', { sampleBytes: 3 }],
  ['in32', { sampleBytes: 4 }],
  ['42ni', { sampleBytes: 3, littleEndian: true }],
  ['23ni', { sampleBytes: 4, littleEndian: true }],
  ['fl32', { kind: 'float', sampleBytes: 4 }],
  ['fl64', { kind: 'float', sampleBytes: 8 }],
]);

export async function open(source: ByteSource): Promise<Recording> {
  const hasType = textAt(await source.read(8, 4), 0, 4) === 'AIFC';
  let common: Uint8Array | undefined;
  let sound: Chunk | undefined;
  for await (const chunk of chunksOf(source, false)) {
    if (chunk.id === 'COMM') common = await source.read(chunk.start, Math.min(chunk.size, 22));
    if (chunk.id === 'SSND') sound = chunk;
    if (common && sound) break;
  }
  const damaged = new Unreadable('is an AIFF file that is cut or damaged in its header');
  if (!common || common.length < 18) throw damaged;

  const view = viewOf(common);
  const shape = { channels: view.getUint16(0), sampleRate: Math.round(extendedFloat(view, 8)) };
  checkLimits(shape);
  const type = hasType && common.length === 22 ? textAt(common, 18, 4) : 'NONE';
  const codec = await codecOf(type, view.getUint16(6), shape.channels);
  const units = view.getUint32(2);
  // A file without samples need not have a sound chunk.
  if (!sound && units === 0) return unitRecording(source, { ...shape, codec, start: 0, size: 0 });

  const lead = sound && (await source.read(sound.start, 8));
  if (!sound || lead?.length !== 8) throw damaged;
  const skipped = 8 + viewOf(lead).getUint32(0);
  const data = { ...shape, codec, start: sound.start + skipped };
  const end = sound.start + sound.size;
  if (sound.size < skipped || (isPlaceholderSize(sound.size) && end > source.size)) return unitRecording(source, data);
  // A recorder that was stopped may have left the chunk's size behind, or the count of frames, or both.
  if (source.size - end >= LEAST_OVERRUN && !(await samplesEndAt(source, end, false)))
    return unitRecording(source, { ...data, overruns: true });
  const size = sound.size - skipped;
  const counted = units > 0 && codec.unitSamples === 1 ? Math.min(size, units * codec.unitBytes) : size;
  // Samples that are aligned to blocks are padded to a whole one.
  const overruns =
    Math.min(size, source.size - data.start) - counted >= Math.max(LEAST_OVERRUN, viewOf(lead).getUint32(4));
  return unitRecording(source, { ...data, size: overruns ? size : counted, overruns });
}

/** A positive 80-bit IEEE 754 number. Its top 32 bits of mantissa are enough for a sample rate. */
function extendedFloat(view: DataView, offset: number): number {
  return view.getUint32(offset + 2) * 2 ** (view.getUint16(offset) - 16383 - 31);
}

async function codecOf(type: string, bits: number, channels: number): Promise<UnitCodec> {
  const name = type.toLowerCase();
  const pcm = PCM_TYPES.get(name);
  if (pcm) return pcmCodec({ kind: 'signed', sampleBytes: Math.ceil(bits / 8), littleEndian: false, channels, ...pcm });
  const { appleAdpcmCodec, lawCodec } = await import('./compressed-pcm.ts');
  if (name === 'alaw' || name === 'ulaw') return lawCodec(name, channels);
  if (name === 'ima4') return appleAdpcmCodec(channels);
  throw new ForeignCodec(`an AIFC file with codec ${quote(type)}`);
}
