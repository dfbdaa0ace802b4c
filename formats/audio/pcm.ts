// Uncompressed samples. Every width is scaled by a power of two, so lossless copies decode to the same numbers.
import { type ByteSource, READ_SIZE, viewOf } from './bytes.ts';
import { type Block, type Fault, type Recording, Unreadable } from './recording.ts';

/** A codec whose data is a row of units of one size, each of which decodes on its own. */
export interface UnitCodec {
  readonly unitBytes: number;
  readonly unitSamples: number;
  /** The bytes start with a unit. Only the last call may end within one. */
  decode(bytes: Uint8Array): Block;
}

export interface PcmLayout {
  readonly kind: 'signed' | 'unsigned' | 'float';
  readonly sampleBytes: number;
  readonly littleEndian: boolean;
  readonly channels: number;
}

/** Fills `samples` from every `step`th byte, beginning at `at`. One loop for each width keeps each loop fast. */
type ChannelReader = (samples: Float32Array, view: DataView, at: number, step: number, little: boolean) => void;

const READERS: Readonly<Record<string, ChannelReader | undefined>> = {
  unsigned8(samples, view, at, step) {
    for (let i = 0; i < samples.length; i++, at += step) samples[i] = (view.getUint8(at) - 128) / 128;
  },
  signed8(samples, view, at, step) {
    for (let i = 0; i < samples.length; i++, at += step) samples[i] = view.getInt8(at) / 128;
  },
  signed16(samples, view, at, step, little) {
    for (let i = 0; i < samples.length; i++, at += step) samples[i] = view.getInt16(at, little) / 32768;
  },
  signed24(samples, view, at, step, little) {
    const [high, low] = little ? [1, 0] : [0, 2];
    for (let i = 0; i < samples.length; i++, at += step) {
      samples[i] = (view.getInt16(at + high, little) * 256 + view.getUint8(at + low)) / 8388608;
    }
  },
  signed32(samples, view, at, step, little) {
    for (let i = 0; i < samples.length; i++, at += step) samples[i] = view.getInt32(at, little) / 2147483648;
  },
  float32(samples, view, at, step, little) {
    for (let i = 0; i < samples.length; i++, at += step) samples[i] = view.getFloat32(at, little);
  },
  float64(samples, view, at, step, little) {
    for (let i = 0; i < samples.length; i++, at += step) samples[i] = view.getFloat64(at, little);
  },
};

export function pcmCodec({ kind, sampleBytes, littleEndian, channels }: PcmLayout): UnitCodec {
  // Of an integer of 40 to 64 bits, the top 32 are more than a float holds.
  const unread = kind === 'signed' && sampleBytes > 4 && sampleBytes <= 8 ? sampleBytes - 4 : 0;
  const reader = READERS[`${kind}${8 * (sampleBytes - unread)}`];
  if (!reader) throw new Unreadable(`has a damaged header: there are no ${8 * sampleBytes}-bit ${kind} samples`);
  const unitBytes = sampleBytes * channels;
  return {
    unitBytes,
    unitSamples: 1,
    decode: (bytes) =>
      Array.from({ length: channels }, (_, channel) => {
        const samples = new Float32Array(Math.floor(bytes.length / unitBytes));
        reader(samples, viewOf(bytes), channel * sampleBytes + (littleEndian ? unread : 0), unitBytes, littleEndian);
        return samples;
      }),
  };
}

export interface SampleData {
  readonly sampleRate: number;
  readonly channels: number;
  readonly codec: UnitCodec;
  readonly start: number;
  /** Bytes, as the header gives them. Absent where the writer did not know, as in a pipe. */
  readonly size?: number;
  /** There are more samples than the header counts, because it was never brought up to date. */
  readonly overruns?: boolean;
}

export function unitRecording(source: ByteSource, data: SampleData): Recording {
  const { sampleRate, channels, codec, start, size, overruns } = data;
  const samplesIn = (bytes: number): number => Math.floor(bytes / codec.unitBytes) * codec.unitSamples;
  const available = Math.max(0, source.size - start);
  const used = size === undefined ? available : Math.min(size, available);
  const step = Math.ceil((2 * READ_SIZE) / codec.unitBytes) * codec.unitBytes;
  return {
    sampleRate,
    channels,
    length: samplesIn(used),
    async *read(): AsyncGenerator<Block | Fault> {
      for (let done = 0; done < used; done += step) {
        yield codec.decode(await source.read(start + done, Math.min(step, used - done)));
      }
      if (overruns) yield { fault: 'other', what: 'is longer than its header says, and was read to its end at' };
      if (size !== undefined && samplesIn(size) > samplesIn(used)) yield { fault: 'cut', expected: samplesIn(size) };
    },
  };
}
