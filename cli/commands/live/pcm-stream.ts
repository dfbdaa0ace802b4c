// Raw PCM or WAV from a pipe, decoded as far as it has arrived.
import { type ByteSource, textAt, viewOf } from '../../../formats/audio/bytes.ts';
import { chunksOf, isPlaceholderSize, samplesEndAt } from '../../../formats/audio/chunks.ts';
import { pcmCodec, type UnitCodec } from '../../../formats/audio/pcm.ts';
import { type Block, checkLimits, ForeignCodec, named, Unreadable } from '../../../formats/audio/recording.ts';
import { plainCodecOf } from '../../../formats/audio/wav.ts';
import { InputError } from '../../../graph-runtime/errors.ts';
import { ClippingWatch } from '../../../library/live/clipping-watch.ts';
import { warn } from '../../messages.ts';
import { ByteStream } from './byte-stream.ts';
import { type LiveFlags, RAW_DEFAULTS } from './flags.ts';

export interface PcmStream {
  readonly sampleRate: number;
  readonly chunks: AsyncIterable<Float32Array>;
}

interface Layout {
  readonly sampleRate: number;
  readonly channels: number;
  readonly codec: UnitCodec;
  readonly littleEndian: boolean;
  /** Bytes of samples, where a header gives them. */
  readonly size?: number;
}

type FormatFlags = Pick<LiveFlags, 'rate' | 'encoding' | 'channel'>;

const SIGNATURE_BYTES = 12;
const SHORTEST_FORMAT = 16;
const LONGEST_HEADER = 1 << 24;
const WAV = /^(RIFF|RIFX|RF64|BW64)/;
const OTHER_FORMATS = /^(fLaC|OggS|ID3[^ -\xff]|FORM.{4}AIF|MThd|caff|\.snd|.E\xdf\xa3|.{4}ftyp)/s;
const ADVICE = 'Decode it on the way: ffmpeg -i FILE -f wav - | pitchpatch live';

function sourceOf(stream: ByteStream): ByteSource {
  return {
    size: Infinity,
    async read(offset, length) {
      if (offset + length > LONGEST_HEADER) throw new Unreadable('is WAV with a damaged header: it has no end');
      return (await stream.peek(offset + length)).subarray(offset, offset + length);
    },
  };
}

async function readWavHeader(stream: ByteStream, littleEndian: boolean): Promise<Layout> {
  const source = sourceOf(stream);
  let format: Uint8Array = new Uint8Array(0);
  for await (const { id, start, size } of chunksOf(source, littleEndian)) {
    if (id === 'fmt ') format = await source.read(start, size);
    if (id !== 'data') continue;
    if (format.length < SHORTEST_FORMAT) break;
    const view = viewOf(format);
    const shape = { channels: view.getUint16(2, littleEndian), sampleRate: view.getUint32(4, littleEndian) };
    checkLimits(shape);
    const codec = plainCodecOf(view, shape.channels, littleEndian);
    // Recorders write plain samples, so compressed WAV is left to ffmpeg.
    if (!codec) throw new ForeignCodec('compressed WAV');
    stream.advance(start);
    return { ...shape, codec, littleEndian, size: isPlaceholderSize(size) ? undefined : size };
  }
  throw new Unreadable('is WAV that is cut or damaged in its header');
}

async function readLayout(stream: ByteStream, { rate, encoding }: FormatFlags): Promise<Layout> {
  const signature = textAt(await stream.peek(SIGNATURE_BYTES), 0, SIGNATURE_BYTES);
  if (OTHER_FORMATS.test(signature)) throw new InputError(`Standard input is neither WAV nor raw PCM. ${ADVICE}`);
  if (WAV.test(signature)) {
    const layout = await readWavHeader(stream, !signature.startsWith('RIFX'));
    if (rate !== undefined && rate !== layout.sampleRate) {
      warn(`The input is WAV at ${layout.sampleRate} Hz, so --rate ${rate} is ignored.`);
    }
    return layout;
  }
  const isFloat = (encoding ?? RAW_DEFAULTS.encoding) === 'f32le';
  const shape = { channels: 1, littleEndian: true };
  const codec = pcmCodec({ ...shape, kind: isFloat ? 'float' : 'signed', sampleBytes: isFloat ? 4 : 2 });
  return { ...shape, codec, sampleRate: rate ?? RAW_DEFAULTS.rate };
}

function mix(block: Block): Float32Array {
  if (block.length === 1) return block[0];
  return block[0].map((_, at) => block.reduce((sum, samples) => sum + samples[at], 0) / block.length);
}

async function* decode(stream: ByteStream, layout: Layout, channel?: number): AsyncGenerator<Float32Array> {
  const { codec } = layout;
  const clipping = new ClippingWatch(layout.sampleRate, warn);
  let left = layout.size ?? Infinity;
  for (;;) {
    if (left < codec.unitBytes) {
      // Tags may follow the samples. But so may more samples, from a writer that could not correct its header.
      if (await samplesEndAt(sourceOf(stream), left, layout.littleEndian)) return stream.drain();
      left = Infinity;
    }
    const bytes = await stream.peek(codec.unitBytes);
    const length = Math.floor(Math.min(bytes.length, left) / codec.unitBytes) * codec.unitBytes;
    if (length === 0) return;
    stream.advance(length);
    left -= length;
    const block = codec.decode(bytes.subarray(0, length));
    const heard = channel === undefined ? block : [block[channel - 1]];
    clipping.add(heard);
    yield mix(heard);
  }
}

export async function openPcmStream(pieces: AsyncIterable<Uint8Array>, flags: FormatFlags): Promise<PcmStream> {
  const stream = new ByteStream(pieces);
  try {
    const layout = await readLayout(stream, flags);
    const { channels, sampleRate } = layout;
    if ((flags.channel ?? 1) > channels) {
      throw new Unreadable(
        `has ${channels === 1 ? 'one channel' : `${channels} channels`}, so no channel ${flags.channel}`,
      );
    }
    return { sampleRate, chunks: decode(stream, layout, flags.channel) };
  } catch (error) {
    if (error instanceof ForeignCodec) throw new InputError(`Standard input is ${error.message}. ${ADVICE}`);
    throw named(error, 'Standard input');
  }
}
