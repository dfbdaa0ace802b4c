// A-law, µ-law and ADPCM. The library decodes them, but reads only plain RIFF, so each gets a header of that kind.
import { decoder } from '@audio/decode-wav';
import { joinBytes, viewOf } from './bytes.ts';
import type { UnitCodec } from './pcm.ts';
import { type Block, ForeignCodec, sliceBlock, Unreadable } from './recording.ts';

const WAV_TAGS = { 'ms-adpcm': 2, alaw: 6, ulaw: 7, 'ima-adpcm': 0x11 } as const;

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);
const words = (values: readonly number[]): Uint8Array => Uint8Array.from(values.flatMap((word) => [word, word >> 8]));

function libraryDecode(tag: number, channels: number, unitBytes: number, extension: number[]): UnitCodec['decode'] {
  const format = words([tag, channels, 8000, 0, 0, 0, unitBytes, 8, 2 * extension.length, ...extension]);
  const header = joinBytes([ascii('RIFF\0\0\0\0WAVEfmt '), words([format.length, 0]), format, ascii('data\0\0\0\0')]);
  return (bytes) => decoder().decode(joinBytes([header, bytes])).channelData;
}

export function lawCodec(law: 'alaw' | 'ulaw', channels: number): UnitCodec {
  return { unitBytes: channels, unitSamples: 1, decode: libraryDecode(WAV_TAGS[law], channels, channels, []) };
}

/** `predictors` holds pairs of coefficients for Microsoft's kind; with none, the standard ones apply. */
export function adpcmCodec(
  kind: 'ms-adpcm' | 'ima-adpcm',
  channels: number,
  unitBytes: number,
  predictors: readonly number[],
): UnitCodec {
  if (kind === 'ms-adpcm' && channels > 2) throw new ForeignCodec(`ADPCM with ${channels} channels`);
  // A unit opens with whole samples. After them come two samples in each byte, in groups for each channel in turn.
  const [headerBytes, headerSamples, groupBytes] = kind === 'ms-adpcm' ? [7, 2, 1] : [4, 1, 4 * channels];
  const samplesIn = (bytes: number): number => {
    const groups = Math.floor((bytes - headerBytes * channels) / groupBytes);
    return groups < 0 ? 0 : headerSamples + (2 * groups * groupBytes) / channels;
  };
  const unitSamples = samplesIn(unitBytes);
  if (unitSamples === 0 || unitSamples > 0xffff) {
    throw new Unreadable(`has a damaged header: an ADPCM block cannot have ${unitBytes} bytes`);
  }
  const decode = libraryDecode(WAV_TAGS[kind], channels, unitBytes, [
    unitSamples,
    predictors.length / 2,
    ...predictors,
  ]);
  return {
    unitBytes,
    unitSamples,
    decode(bytes) {
      const rest = bytes.length % unitBytes;
      if (rest === 0) return decode(bytes);
      const length = ((bytes.length - rest) / unitBytes) * unitSamples + samplesIn(rest);
      return sliceBlock(decode(joinBytes([bytes, new Uint8Array(unitBytes - rest)])), 0, length);
    },
  };
}

const APPLE_PACKET_BYTES = 34;
const APPLE_PACKET_SAMPLES = 64;

/** Apple's IMA ADPCM. Each packet is a mono WAV block with a shorter header, whose sample is not played. */
export function appleAdpcmCodec(channels: number): UnitCodec {
  const mono = adpcmCodec('ima-adpcm', 1, APPLE_PACKET_BYTES + 2, []);
  const unitBytes = APPLE_PACKET_BYTES * channels;
  function decode(bytes: Uint8Array): Block {
    const units = Math.floor(bytes.length / unitBytes);
    const blocks = new Uint8Array(units * channels * mono.unitBytes);
    const [from, to] = [viewOf(bytes), viewOf(blocks)];
    for (let packet = 0; packet < units * channels; packet++) {
      const [source, target] = [packet * APPLE_PACKET_BYTES, packet * mono.unitBytes];
      const header = from.getUint16(source);
      to.setUint16(target, header & 0xff80, true);
      to.setUint8(target + 2, header & 0x7f);
      blocks.set(bytes.subarray(source + 2, source + APPLE_PACKET_BYTES), target + 4);
    }
    const [decoded] = mono.decode(blocks);
    return Array.from({ length: channels }, (_, channel) => {
      const samples = new Float32Array(units * APPLE_PACKET_SAMPLES);
      for (let unit = 0; unit < units; unit++) {
        const first = (unit * channels + channel) * mono.unitSamples + 1;
        samples.set(decoded.subarray(first, first + APPLE_PACKET_SAMPLES), unit * APPLE_PACKET_SAMPLES);
      }
      return samples;
    });
  }
  return { unitBytes, unitSamples: APPLE_PACKET_SAMPLES, decode };
}
