// Audio files, as bytes, to the mono source that patches read. The same code runs in Node and in a browser.
import type { AudioSource } from '../../music/notes.ts';
import { type ByteSource, toByteSource } from './bytes.ts';
import { openRecording } from './detect.ts';
import { type AudioOptions, monoSource, UNNAMED } from './mono-source.ts';
import { named, NeedsDecoderError } from './recording.ts';

export type { ByteSource } from './bytes.ts';
export { type AudioOptions, mixChannels } from './mono-source.ts';
export { NeedsDecoderError } from './recording.ts';

/**
 * Opens WAV, AIFF, FLAC, MP3, Ogg Vorbis or Opus, whichever the content is. Only the header is read now: the samples
 * are decoded as a stream, each time the source is opened. Any other content raises a `NeedsDecoderError`.
 */
export async function decodeAudio(
  bytes: Blob | Uint8Array | ByteSource,
  options: AudioOptions = {},
): Promise<AudioSource> {
  const { name = UNNAMED } = options;
  const recording = await openRecording(toByteSource(bytes)).catch((error: unknown) => {
    throw named(error, name);
  });
  if (!recording) throw new NeedsDecoderError(name);
  return monoSource(recording, options);
}
