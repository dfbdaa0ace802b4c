import { ByteCursor, type ByteSource, viewOf } from './bytes.ts';
import { decodeFrame } from './flac-decoder.ts';
import {
  flacFrames,
  LONGEST_HEADER,
  parseHeader,
  parseStreamInfo,
  STREAM_INFO_BYTES,
  type StreamInfo,
} from './flac-frames.ts';
import { type Block, type Fault, RATE_CHANGE, type Recording, Unreadable } from './recording.ts';

const MOST_METADATA_BLOCKS = 10_000;

export async function open(source: ByteSource): Promise<Recording> {
  const head = await source.read(8, STREAM_INFO_BYTES);
  if (head.length < STREAM_INFO_BYTES) throw new Unreadable('is a FLAC file that is cut in its header');
  const info = parseStreamInfo(head);
  const start = await endOfMetadata(source);
  // Where the two disagree, the frames know better than the metadata.
  const { sampleRate, channels } = parseHeader(await source.read(start, LONGEST_HEADER + 1), 0, info) ?? info;
  return {
    sampleRate,
    channels,
    length: info.length || undefined,
    read: () => read(source, start, { ...info, sampleRate }),
  };
}

/** Where the metadata is damaged, this gives its last sound place, and the search for frames does the rest. */
async function endOfMetadata(source: ByteSource): Promise<number> {
  let position = 4;
  for (let count = 0; count < MOST_METADATA_BLOCKS; count++) {
    const header = await source.read(position, 4);
    if (header.length < 4) break;
    const end = position + 4 + (viewOf(header).getUint32(0) & 0xffffff);
    if (end > source.size) break;
    position = end;
    if (header[0] & 0x80) break;
  }
  return position;
}

async function* read(source: ByteSource, start: number, info: StreamInfo): AsyncGenerator<Block | Fault> {
  let position = 0;
  let cut = false;
  for await (const frame of flacFrames(new ByteCursor(source, start), info)) {
    if (frame === 'cut') {
      cut = true;
      break;
    }
    if (frame.sampleRate !== info.sampleRate) {
      yield RATE_CHANGE;
      return;
    }
    // A piece copied out of a longer stream starts at a later number, with nothing lost.
    const lost = position === 0 && !frame.afterDamage ? 0 : frame.firstSample - position;
    if (lost > 0) yield { fault: 'damage', lost };
    yield decodeFrame(frame.bytes, frame) ?? { fault: 'damage', lost: frame.samples };
    position = Math.max(position, frame.firstSample) + frame.samples;
  }
  if (position < info.length) yield { fault: 'cut', expected: info.length };
  else if (cut && info.length === 0) yield { fault: 'cut' };
}
