// Audio files, as bytes, to the mono source that patches read. The same code runs in Node and in a browser.
import { InputError } from '../../graph-runtime/errors.ts';
import type { AudioSource } from '../../music/notes.ts';
import { type ByteSource, type FileBytes, isFileBytes, toByteSource } from './bytes.ts';
import { openRecording } from './detect.ts';
import { type AudioOptions, monoSource, UNNAMED } from './mono-source.ts';
import { named, NeedsDecoderError } from './recording.ts';

export { type ByteSource, type FileBytes, isFileBytes } from './bytes.ts';
export { type AudioOptions, mixChannels } from './mono-source.ts';
export { NeedsDecoderError } from './recording.ts';

/**
 * Opens WAV, AIFF, FLAC, MP3, Ogg Vorbis or Opus, whichever the content is. Only the header is read now: the samples
 * are decoded as a stream, each time the source is opened. Any other content raises a `NeedsDecoderError`.
 */
export async function decodeAudio(bytes: FileBytes | ByteSource, options: AudioOptions = {}): Promise<AudioSource> {
  const { name = UNNAMED } = options;
  if (!isFileBytes(bytes) && typeof bytes?.read !== 'function') {
    throw new InputError('decodeAudio takes the bytes of a file, as a Blob, an ArrayBuffer or a Uint8Array.');
  }
  const recording = await openRecording(toByteSource(bytes)).catch((error: unknown) => {
    throw named(error, name);
  });
  if (!recording) throw new NeedsDecoderError(name);
  return monoSource(recording, options);
}
