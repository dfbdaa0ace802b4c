import { toByteSource } from '../../formats/audio/bytes.ts';
import { openRecording } from '../../formats/audio/detect.ts';
import { decodeAudio, mixChannels } from '../../formats/audio/index.ts';
import { synthesise } from '../../library/demo.ts';
import type { AudioSource } from '../../music/notes.ts';
import type { Job, RecordingInfo } from './protocol.ts';
import { Samples } from './samples.ts';

/** A file, samples that the browser decoded or recorded, or with neither the demo. */
export interface AudioRequest {
  readonly name: string;
  readonly channel?: number;
  readonly file?: Blob;
  readonly decoded?: { readonly channels: readonly Float32Array[]; readonly sampleRate: number };
}

const HASHED_AT_ONCE = 2 ** 22;

/** Stored records are named by it, so it must never change. */
async function keyOf(file: Blob): Promise<string> {
  let hash = 0x811c9dc5;
  for (let from = 0; from < file.size; from += HASHED_AT_ONCE) {
    const bytes = new Uint8Array(await file.slice(from, from + HASHED_AT_ONCE).arrayBuffer());
    for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  }
  return `${file.size}-${(hash >>> 0).toString(16)}`;
}

export async function sourceOf(
  { name, channel, file, decoded }: AudioRequest,
  onWarning?: (warning: string) => void,
): Promise<AudioSource> {
  const options = { name, channel, onWarning };
  if (decoded) return mixChannels(decoded.channels, decoded.sampleRate, options);
  return file ? decodeAudio(file, options) : synthesise().audio;
}

/** Decodes a whole recording. Its updates are the share that is done. */
export async function openAudio(
  request: AudioRequest,
  job: Job<number>,
): Promise<{ samples: Samples; info: RecordingInfo }> {
  const { file, decoded } = request;
  const warnings: string[] = [];
  const source = await sourceOf(request, (warning) => warnings.push(warning));
  const channels = decoded?.channels.length ?? (file && (await openRecording(toByteSource(file)))?.channels) ?? 1;
  const samples = new Samples(source.sampleRate);
  let percent = 0;
  for await (const chunk of source.open()) {
    samples.append(chunk);
    const reached = Math.floor((100 * samples.length) / (source.length ?? Infinity));
    if (reached > percent) job.send(Math.min(100, (percent = reached)) / 100);
    await job.pause();
  }
  const key = file ? await keyOf(file) : 'demo';
  job.signal.throwIfAborted();
  const { sampleRate, duration, peak } = samples;
  return { samples, info: { key, sampleRate, channels, duration, peak, warnings } };
}
