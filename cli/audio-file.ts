import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { READ_SIZE, toByteSource } from '../formats/audio/bytes.ts';
import {
  type AudioOptions,
  type ByteSource,
  decodeAudio,
  type FileBytes,
  isFileBytes,
  NeedsDecoderError,
} from '../formats/audio/index.ts';
import { monoSource, UNNAMED } from '../formats/audio/mono-source.ts';
import { named } from '../formats/audio/recording.ts';
import { InputError } from '../graph-runtime/errors.ts';
import type { AudioSource } from '../music/notes.ts';
import { fileError, quotePath } from './file-errors.ts';
import { removeNow, removeOnExit } from './temporary-files.ts';

export const STANDARD_STREAM = '-';
const INSTALL_FFMPEG = '. Install ffmpeg (https://ffmpeg.org) and put it on PATH, or convert the file to WAV or FLAC.';

/** An `AudioSource` is never closed, so the copy of a pipe goes when nothing can read it any more, or at exit. */
const copies = new FinalizationRegistry(removeNow);

export function inputName(path: string): string {
  return path === STANDARD_STREAM ? 'Standard input' : quotePath(path);
}

/**
 * Opens an audio file, its bytes, a pipe, or `-` for standard input. The content decides the format. WAV, AIFF, FLAC, MP3, Ogg
 * Vorbis and Opus are built in; M4A, WebM and video need ffmpeg on PATH. The samples are decoded as a stream.
 */
export async function openAudio(input: string | URL | FileBytes, options: AudioOptions = {}): Promise<AudioSource> {
  if (isFileBytes(input)) return openBytes(toByteSource(input), { ...options, name: options.name ?? UNNAMED });
  const path = input instanceof URL && input.protocol === 'file:' ? fileURLToPath(input) : input;
  if (typeof path !== 'string') throw new InputError('openAudio takes the path of a file, or its bytes.');
  const settings = { ...options, name: options.name ?? inputName(path) };
  try {
    if (path !== STANDARD_STREAM) {
      const status = await stat(path);
      if (status.isDirectory()) throw new InputError(`${settings.name} is a folder, not an audio file.`);
      if (status.isFile()) return await openFile(path, settings);
      if (!status.isFIFO() && !status.isSocket())
        throw new InputError(`${settings.name} is a device, not an audio file.`);
      return await openPipe(createReadStream(path), settings);
    }
    if (process.stdin.isTTY) {
      throw new InputError(
        '"-" reads audio from standard input, which is a terminal here. Pipe a file in, or name one.',
      );
    }
    return await openPipe(process.stdin, settings);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

type Settings = AudioOptions & { readonly name: string };

async function openBytes(bytes: ByteSource, settings: Settings): Promise<AudioSource> {
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < bytes.size; at += READ_SIZE) yield await bytes.read(at, READ_SIZE);
  }
  return decodeAudio(bytes, settings).catch((error: unknown) => {
    // ffmpeg needs a file in which it can seek.
    if (error instanceof NeedsDecoderError) return openPipe(pieces(), settings);
    throw error;
  });
}

/** A patch may read its audio more than once, and a pipe can be read only once, so it is copied to a file. */
async function openPipe(pipe: AsyncIterable<Uint8Array>, settings: Settings): Promise<AudioSource> {
  const copy = join(tmpdir(), `pitchpatch-${randomUUID()}`);
  removeOnExit(copy);
  try {
    await pipeline(pipe, createWriteStream(copy, { flags: 'wx', mode: 0o600 })).catch((error: unknown) => {
      throw fileError(error, 'copy the audio to', copy);
    });
    const source = await openFile(copy, settings);
    const owner: AudioSource = {
      ...source,
      async *open() {
        yield* source.open();
        // Naming the owner here keeps it, and so the copy, alive while a pass is under way.
        void owner;
      },
    };
    copies.register(owner, copy);
    return owner;
  } catch (error) {
    removeNow(copy);
    throw error;
  }
}

async function openFile(path: string, settings: Settings): Promise<AudioSource> {
  try {
    return await decodeAudio(await fileBytes(path), settings);
  } catch (error) {
    if (!(error instanceof NeedsDecoderError)) throw error;
    const { openWithFfmpeg } = await import('./ffmpeg.ts');
    const recording = await openWithFfmpeg(path).catch((failure: unknown) => {
      // For content that nobody knows, ffmpeg's words add nothing.
      throw error.content === undefined ? error : named(failure, settings.name);
    });
    if (!recording) throw new NeedsDecoderError(settings.name, error.content, INSTALL_FFMPEG);
    return monoSource(recording, settings);
  }
}

/** Opens the file for each read, so that a source holds no descriptor between passes. */
async function fileBytes(path: string): Promise<ByteSource> {
  const absolute = resolve(path);
  const { size } = await stat(absolute);
  async function read(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
    const file = await open(absolute);
    try {
      for (let filled = 0; filled < bytes.length;) {
        const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, offset + filled);
        if (bytesRead === 0) throw new InputError(`${quotePath(path)} became shorter while it was being read.`);
        filled += bytesRead;
      }
      return bytes;
    } finally {
      await file.close();
    }
  }
  return {
    size,
    read: (offset, length) =>
      read(offset, length).catch((error: unknown) => {
        throw fileError(error, 'read', path);
      }),
  };
}
