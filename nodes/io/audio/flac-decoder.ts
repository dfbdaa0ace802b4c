import { decoder } from '@audio/decode-flac';
import type { PacketDecoder } from './recording.ts';

/** The package's object is that of @wasm-audio-decoders/flac, which has this method too. */
interface FrameDecoder {
  decodeFrames(frames: Uint8Array[]): Promise<{ channelData: Float32Array[] }>;
  free(): void;
}

export async function flacDecoder(bits: number): Promise<PacketDecoder> {
  const library = (await decoder()) as unknown as FrameDecoder;
  const fullScale = 2 ** (bits - 1);
  return {
    async decode(frames) {
      const { channelData } = await library.decodeFrames(frames);
      if (bits <= 24) for (const samples of channelData) rescale(samples, fullScale);
      return channelData;
    },
    free: () => library.free(),
  };
}

/** The library divides by one less than full scale. Undoing that gives the very numbers of the same audio as WAV. */
function rescale(samples: Float32Array, fullScale: number): void {
  const step = 1 / fullScale;
  for (let index = 0; index < samples.length; index++) {
    samples[index] = Math.floor(samples[index] * (fullScale - 1) + 0.5) * step;
  }
}
