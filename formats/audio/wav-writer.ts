import type { AudioSource } from '../../music/notes.ts';

const HEADER_BYTES = 44;
const IEEE_FLOAT = 3;

/** The start of a mono WAV file of `length` 32-bit floats. */
export function wavHeader(sampleRate: number, length: number): Uint8Array<ArrayBuffer> {
  // Beyond 4 GB the sizes do not fit, and readers take the highest value to mean "to the end of the file".
  const dataBytes = Math.min(4 * length, 2 ** 32 - 1);
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = new DataView(bytes.buffer);
  const tags = { RIFF: 0, 'WAVEfmt ': 8, data: 36 };
  for (const [tag, at] of Object.entries(tags)) bytes.set(new TextEncoder().encode(tag), at);
  view.setUint32(4, Math.min(HEADER_BYTES + dataBytes - 8, 2 ** 32 - 1), true);
  view.setUint32(16, 16, true);
  view.setUint16(20, IEEE_FLOAT, true);
  view.setUint16(22, 1, true);
  view.setUint32(24, sampleRate, true);
  view.setUint32(28, 4 * sampleRate, true);
  view.setUint16(32, 4, true);
  view.setUint16(34, 32, true);
  view.setUint32(40, dataBytes, true);
  return bytes;
}

/** A mono WAV file of 32-bit floats, which keeps every sample as it is. */
export async function encodeWav(audio: AudioSource): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Float32Array[] = [];
  for await (const chunk of audio.open()) chunks.push(chunk);
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const bytes = new Uint8Array(HEADER_BYTES + 4 * length);
  bytes.set(wavHeader(audio.sampleRate, length));
  const view = new DataView(bytes.buffer);
  let at = HEADER_BYTES;
  for (const chunk of chunks) {
    for (let sample = 0; sample < chunk.length; sample++, at += 4) view.setFloat32(at, chunk[sample], true);
  }
  return bytes;
}
