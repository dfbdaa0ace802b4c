// Ogg files: the first audio stream, and any that are chained after it, as in a recording of internet radio.
import { messageOf } from '../../graph-runtime/errors.ts';
import { ByteCursor, type ByteSource } from './bytes.ts';
import { type OggCodec, oggCodecOf, type PacketDecoder } from './ogg-codecs.ts';
import { LARGEST_PAGE, type OggPage, oggPages, PacketJoiner } from './ogg-pages.ts';
import {
  type Block,
  type Fault,
  ForeignCodec,
  lengthOf,
  RATE_CHANGE,
  type Recording,
  sliceBlock,
  Unreadable,
} from './recording.ts';

export async function open(source: ByteSource): Promise<Recording> {
  let foreign = false;
  for await (const page of oggPages(new ByteCursor(source))) {
    if (!page.isFirst) break;
    const codec = oggCodecOf(page.body);
    foreign = true;
    if (!codec) continue;
    const { sampleRate, channels } = codec;
    const length = (await lastGranule(source, page.serial)) - codec.preSkip;
    return { sampleRate, channels, length: length > 0 ? length : undefined, read: () => read(source, sampleRate) };
  }
  if (foreign) throw new ForeignCodec('an Ogg file with neither Vorbis, Opus nor FLAC');
  throw new Unreadable('is an Ogg file that is cut or damaged in its header');
}

async function lastGranule(source: ByteSource, serial: number): Promise<number> {
  let granule = 0;
  for await (const page of oggPages(new ByteCursor(source, Math.max(0, source.size - 2 * LARGEST_PAGE)))) {
    if (page.serial === serial) granule = Math.max(granule, page.granule);
  }
  return granule;
}

async function* read(source: ByteSource, sampleRate: number): AsyncGenerator<Block | Fault> {
  let stream: Stream | undefined;
  // The first pages of streams that play together come in one group, and only one of them is read.
  let amongFirstPages = false;
  try {
    for await (const page of oggPages(new ByteCursor(source))) {
      const codec: OggCodec | undefined = page.isFirst && !amongFirstPages ? oggCodecOf(page.body) : undefined;
      amongFirstPages = page.isFirst && (amongFirstPages || codec !== undefined);
      if (codec) {
        if (codec.sampleRate !== sampleRate) {
          yield RATE_CHANGE;
          return;
        }
        stream?.free();
        stream = new Stream(codec, page);
      } else if (page.serial === stream?.serial) {
        yield* stream.decode(page);
      }
    }
    if (!stream?.ended) yield { fault: 'cut' };
  } finally {
    stream?.free();
  }
}

/** One logical stream. Granule positions tell how much was lost in a gap, and where the padding at the end begins. */
class Stream {
  readonly serial: number;
  ended = false;
  private readonly codec: OggCodec;
  private readonly joiner = new PacketJoiner();
  private decoder?: PacketDecoder;
  /** The granule position reached, once there has been audio. */
  private position?: number;
  private toSkip: number;
  private afterGap = false;

  constructor(codec: OggCodec, firstPage: OggPage) {
    this.codec = codec;
    this.serial = firstPage.serial;
    this.toSkip = codec.preSkip;
    this.joiner.take(firstPage);
  }

  async *decode(page: OggPage): AsyncGenerator<Block | Fault> {
    const { packets, afterGap } = this.joiner.take(page);
    this.afterGap ||= afterGap;
    this.ended = page.isLast;
    const block = await this.decodePackets(packets);
    const length = lengthOf(block);
    if (length === 0) return;

    let start = this.position ?? 0;
    if (this.afterGap) {
      const lost = Math.max(0, page.granule - length - start);
      yield { fault: 'damage', lost: Math.max(0, lost - this.toSkip) };
      this.toSkip = Math.max(0, this.toSkip - lost);
      this.afterGap = false;
      start += lost;
    } else if (this.position === undefined && !page.isLast && page.granule >= 0) {
      // A stream may be joined in the middle, or be edited to start before its sample 0.
      start = page.granule - length;
      this.toSkip += Math.max(0, -start);
    }
    const wanted = page.isLast && page.granule >= start ? page.granule - start : length;
    yield sliceBlock(block, this.toSkip, wanted);
    this.toSkip = Math.max(0, this.toSkip - length);
    this.position = start + length;
  }

  free(): void {
    this.decoder?.free();
    this.decoder = undefined;
  }

  private async decodePackets(packets: Uint8Array[]): Promise<Block> {
    try {
      this.decoder ??= await this.codec.createDecoder();
      return this.decoder.decode(packets);
    } catch (error) {
      // A decoder that has failed may fail again on being freed.
      this.decoder = undefined;
      throw new Unreadable(`is an Ogg file that cannot be decoded: ${messageOf(error)}`);
    }
  }
}
