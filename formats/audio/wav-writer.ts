import type { AudioSource } from '../../music/notes.ts';

const HEADER_BYTES = 44;
const IEEE_FLOAT = 3;

/** A mono WAV file of 32-bit floats, which keeps every sample as it is. */
export async function encodeWav(audio: AudioSource): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Float32Array[] = [];
  for await (const chunk of audio.open()) chunks.push(chunk);
  const dataBytes = chunks.reduce((sum, chunk) => sum + chunk.byteLength, 0);
  const bytes = new Uint8Array(HEADER_BYTES + dataBytes);
  const view = new DataView(bytes.buffer);
  const tags = { RIFF: 0, 'WAVEfmt ': 8, data: 36 };
  for (const [tag, at] of Object.entries(tags)) bytes.set(new TextEncoder().encode(tag), at);
  view.setUint32(4, bytes.length - 8, true);
  view.setUint32(16, 16, true);
  view.setUint16(20, IEEE_FLOAT, true);
  view.setUint16(22, 1, true);
  view.setUint32(24, audio.sampleRate, true);
  view.setUint32(28, 4 * audio.sampleRate, true);
  view.setUint16(32, 4, true);
  view.setUint16(34, 32, true);
  view.setUint32(40, dataBytes, true);
  let at = HEADER_BYTES;
  for (const chunk of chunks) {
    for (let sample = 0; sample < chunk.length; sample++, at += 4) view.setFloat32(at, chunk[sample], true);
  }
  return bytes;
}
