// The codecs inside Ogg. Each is known by its first packet, and its decoder is loaded only when it is needed.
import { textAt, viewOf } from './bytes.ts';
import { decodeFrame } from './flac-decoder.ts';
import { parseHeader, parseStreamInfo, STREAM_INFO_BYTES } from './flac-frames.ts';
import { type Block, lengthOf } from './recording.ts';

/** Decodes the packets of one stream, in order. */
export interface PacketDecoder {
  decode(packets: Uint8Array[]): Block;
  free(): void;
}

export interface OggCodec {
  readonly sampleRate: number;
  readonly channels: number;
  /** Samples at the start that only warm the decoder up. Granule positions count them. */
  readonly preSkip: number;
  /** The decoder is given every packet after the first, the other headers too. */
  createDecoder(): Promise<PacketDecoder>;
}

export function oggCodecOf(head: Uint8Array): OggCodec | undefined {
  if (textAt(head, 0, 7) === '\x01vorbis' && head.length >= 30) return vorbis(head);
  if (textAt(head, 0, 8) === 'OpusHead' && head.length >= 19) return opus(head);
  if (textAt(head, 0, 5) === '\x7fFLAC' && head.length >= 17 + STREAM_INFO_BYTES) return flac(head);
  return undefined;
}

/** Ogg puts the centre second and the bass channel last. `--channel` counts in the order of WAV. */
const WAV_ORDER: Readonly<Record<number, readonly number[] | undefined>> = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};

function inWavOrder(block: Block): Block {
  return WAV_ORDER[block.length]?.map((channel) => block[channel]) ?? block;
}

/** The packet layer under the package's own Ogg reader, which cannot say where pages were lost. Its version is pinned. */
interface VorbisLibrary {
  readonly _decoder: {
    sendSetupHeader(packet: Uint8Array): void;
    initDsp(): void;
    decodePackets(packets: Uint8Array[]): { channelData: Float32Array[] };
  };
  free(): void;
}

const VORBIS_SETUP_PACKET = 5;

function vorbis(head: Uint8Array): OggCodec {
  return {
    channels: head[11],
    sampleRate: viewOf(head).getUint32(12, true),
    preSkip: 0,
    async createDecoder() {
      const library = (await (await import('@audio/decode-vorbis')).decoder()) as unknown as VorbisLibrary;
      const codec = library._decoder;
      let ready = false;
      return {
        decode(packets) {
          const setup = ready ? undefined : packets.find((packet) => packet[0] === VORBIS_SETUP_PACKET);
          if (setup) {
            codec.sendSetupHeader(head);
            codec.sendSetupHeader(setup);
            codec.initDsp();
            ready = true;
          }
          const audio = packets.filter((packet) => packet.length > 0 && packet[0] % 2 === 0);
          if (audio.length === 0) return [];
          if (!ready) throw new Error('its Vorbis set-up is missing');
          return inWavOrder(codec.decodePackets(audio).channelData);
        },
        free: () => library.free(),
      };
    },
  };
}

/** RFC 7845, section 5.1. */
function opus(head: Uint8Array): OggCodec {
  const view = viewOf(head);
  const channels = head[9];
  const family = head[18];
  const mapping = {
    streamCount: head[19],
    coupledStreamCount: head[20],
    channelMappingTable: head.subarray(21, 21 + channels),
  };
  return {
    channels,
    sampleRate: 48000,
    preSkip: view.getUint16(10, true),
    async createDecoder() {
      const library = await (await import('@audio/decode-opus/core')).createOpusDecoder();
      library.configure({ channels, outputGain: view.getInt16(16, true), ...(family === 0 ? {} : mapping) });
      return {
        decode(packets) {
          const { channelData } = library.decodeFrames(packets.filter((packet) => textAt(packet, 0, 8) !== 'OpusTags'));
          return family === 1 ? inWavOrder(channelData) : channelData;
        },
        free: () => library.free(),
      };
    },
  };
}

function flac(head: Uint8Array): OggCodec {
  const info = parseStreamInfo(head.subarray(17));
  const decodePacket = (packet: Uint8Array): Block[] => {
    const header = parseHeader(packet, 0, info);
    const fits = header?.channels === info.channels && header.sampleRate === info.sampleRate;
    const block = fits && decodeFrame(packet, header);
    return block ? [block] : [];
  };
  const decoder: PacketDecoder = { decode: (packets) => joinBlocks(packets.flatMap(decodePacket)), free() {} };
  return {
    sampleRate: info.sampleRate,
    channels: info.channels,
    preSkip: 0,
    createDecoder: () => Promise.resolve(decoder),
  };
}

function joinBlocks(blocks: readonly Block[]): Block {
  const length = blocks.reduce((total, block) => total + lengthOf(block), 0);
  return (blocks[0] ?? []).map((_, channel) => {
    const samples = new Float32Array(length);
    let offset = 0;
    for (const block of blocks) {
      samples.set(block[channel], offset);
      offset += lengthOf(block);
    }
    return samples;
  });
}
