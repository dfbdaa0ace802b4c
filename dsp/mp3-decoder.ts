import { hasSimd } from './kernels/index.ts';
import { instantiateKernel } from './network/instantiate.ts';

/** The most samples of each channel that the decoder holds. */
export const MOST_DECODED = 16384;
const FRAME_ROOM = 2048;

/** Addresses count bytes. dsp/assembly/mp3.ts says what each function does. */
interface Mp3Kernel {
  readonly memory: ArrayBuffer;
  readonly reserve: (bytes: number) => number;
  readonly reset: () => void;
  readonly decodeFrame: (frame: number, size: number, left: number, right: number) => number;
}

/** The code from which decoders are made here. Undefined where WebAssembly is missing or forbidden. */
export async function loadMp3Code(): Promise<string | undefined> {
  if (hasSimd()) return (await import('./generated/mp3-wasm.ts')).wasmBase64;
  const { wasmBase64 } = await import('./generated/mp3-plain-wasm.ts');
  try {
    instantiateKernel(wasmBase64, 0);
    return wasmBase64;
  } catch {
    return undefined;
  }
}

/** Decodes the frames of one stream, in order. */
export class Mp3Decoder {
  /** Samples of each channel that wait to be taken. */
  length = 0;
  private readonly kernel: Mp3Kernel;
  private readonly frame: Uint8Array;
  private readonly channels: readonly Float32Array[];

  constructor(code: string) {
    const { memory, reserve } = (this.kernel = instantiateKernel<Mp3Kernel>(code, 0));
    this.frame = new Uint8Array(memory, reserve(FRAME_ROOM), FRAME_ROOM);
    this.channels = [0, 1].map(() => new Float32Array(memory, reserve(4 * MOST_DECODED), MOST_DECODED));
  }

  /** False if a part of the frame was damaged, and is silent. */
  add(frame: Uint8Array, samples: number): boolean {
    const { channels, length } = this;
    this.frame.set(frame);
    const [left, right] = [channels[0].byteOffset + 4 * length, channels[1].byteOffset + 4 * length];
    this.length += samples;
    return this.kernel.decodeFrame(this.frame.byteOffset, frame.length, left, right) !== 0;
  }

  /** The next `add` overwrites these. */
  take(channels: number): Float32Array[] {
    const taken = this.channels.slice(0, channels).map((samples) => samples.subarray(0, this.length));
    this.length = 0;
    return taken;
  }

  /** Forgets the earlier frames, from which a frame borrows bytes. */
  reset(): void {
    this.kernel.reset();
  }
}
