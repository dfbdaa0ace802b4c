import { ByteCursor, type ByteSource, joinBytes } from './bytes.ts';
import { encoderNotes, type Mp3Frame, mp3Frames } from './mp3-frames.ts';
import { type Block, type Fault, lengthOf, RATE_CHANGE, type Recording, sliceBlock, Unreadable } from './recording.ts';

/** Samples by which every layer III decoder is late. */
const DECODER_DELAY = 529;
/** LAME's, for files that do not state theirs. */
const USUAL_ENCODER_DELAY = 576;
const BATCH_FRAMES = 16;

/** Where the music lies among the decoded samples. `end` is known only from the encoder's notes. */
interface Span {
  readonly start: number;
  readonly end?: number;
  readonly frames?: number;
}

export async function open(source: ByteSource): Promise<Recording> {
  for await (const first of mp3Frames(new ByteCursor(source))) {
    if (first === 'cut') break;
    const { frames, delay = USUAL_ENCODER_DELAY, padding = 0 } = encoderNotes(first) ?? {};
    const start = delay + DECODER_DELAY;
    const end = frames && Math.max(start, frames * first.samples - Math.max(0, padding - DECODER_DELAY));
    return {
      sampleRate: first.sampleRate,
      channels: first.channels,
      length: end ? end - start : Math.round((source.size / first.size) * first.samples),
      read: () => trim(decodeFrames(source, first, { start, end, frames }), { start, end, frames }, first.samples),
    };
  }
  throw new Unreadable('is an MP3 file with no whole frame');
}

async function* decodeFrames(source: ByteSource, first: Mp3Frame, span: Span): AsyncGenerator<Block | Fault> {
  const { decoder: createDecoder } = await import('@audio/decode-mp3');
  let decoder = await createDecoder();
  const batch: Uint8Array[] = [];
  let channels = first.channels;
  // The library gives two channels for mono too.
  const decodeBatch = (): Block => decoder.decode(joinBytes(batch.splice(0))).channelData.slice(0, channels);
  let frames = 0;
  let bytes = 0;
  let cut = false;
  try {
    for await (const frame of mp3Frames(new ByteCursor(source))) {
      if (frame === 'cut') {
        cut = true;
        break;
      }
      if (encoderNotes(frame)) continue;
      const damaged = frame.skipped > 0 && frames > 0;
      if (damaged || batch.length >= BATCH_FRAMES || frame.channels !== channels) yield decodeBatch();
      if (frame.sampleRate !== first.sampleRate) {
        yield decodeBatch();
        yield RATE_CHANGE;
        return;
      }
      if (damaged || frame.channels !== channels) {
        // A frame borrows bytes from those before it. A new decoder knows that it lacks them, and gives silence.
        decoder.free();
        decoder = await createDecoder();
        channels = frame.channels;
      }
      if (damaged) {
        // Frames carry no time, so the loss is judged from the mean frame size: exactly, at a constant bit rate.
        const lost = Math.round((frame.skipped * frames) / bytes);
        yield { fault: 'damage', lost: lost * frame.samples };
        frames += lost;
        bytes += frame.skipped;
      }
      batch.push(frame.bytes);
      frames++;
      bytes += frame.size;
    }
    yield decodeBatch();
    const missing = span.frames !== undefined && frames < span.frames;
    if (missing || cut) yield { fault: 'cut', expected: missing && span.end ? span.end - span.start : undefined };
  } finally {
    decoder.free();
  }
}

/** Drops the delay and the padding. What lies beyond the stated frames is another file joined on, and stays. */
async function* trim(
  items: AsyncIterable<Block | Fault>,
  span: Span,
  frameSamples: number,
): AsyncGenerator<Block | Fault> {
  const { start, end = Infinity, frames = Infinity } = span;
  let position = 0;
  for await (const item of items) {
    if ('fault' in item) {
      if (item.fault === 'damage') position += item.lost;
      yield item;
      continue;
    }
    const within = (sample: number): number => Math.max(0, sample - position);
    yield sliceBlock(item, within(start), within(end));
    yield sliceBlock(item, within(Math.max(end, frames * frameSamples)));
    position += lengthOf(item);
  }
}
