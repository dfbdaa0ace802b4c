import { loadMp3Code, MOST_DECODED, Mp3Decoder } from '../../dsp/mp3-decoder.ts';
import { ByteCursor, type ByteSource } from './bytes.ts';
import { encoderNotes, type Mp3Frame, mp3Frames } from './mp3-frames.ts';
import {
  type Block,
  type Fault,
  ForeignCodec,
  lengthOf,
  RATE_CHANGE,
  type Recording,
  sliceBlock,
  Unreadable,
} from './recording.ts';

/** Samples by which every layer III decoder is late. */
const DECODER_DELAY = 529;
/** LAME's, for files that do not state theirs. */
const USUAL_ENCODER_DELAY = 576;

/** Where the music lies among the decoded samples. `end` is known only from the encoder's notes. */
interface Span {
  readonly start: number;
  readonly end?: number;
  readonly frames?: number;
}

export async function open(source: ByteSource): Promise<Recording> {
  const code = await loadMp3Code();
  if (!code) throw new ForeignCodec('an MP3 file');
  for await (const [first] of mp3Frames(new ByteCursor(source))) {
    if (first === 'cut') break;
    const { frames, delay = USUAL_ENCODER_DELAY, padding = 0 } = encoderNotes(first) ?? {};
    const start = delay + DECODER_DELAY;
    const end = frames && Math.max(start, frames * first.samples - Math.max(0, padding - DECODER_DELAY));
    const span = { start, end, frames };
    return {
      sampleRate: first.sampleRate,
      channels: first.channels,
      length: end ? end - start : Math.round((source.size / first.size) * first.samples),
      read: () => trim(decodeFrames(new Mp3Decoder(code), source, first, span), span, first.samples),
    };
  }
  throw new Unreadable('is an MP3 file with no whole frame');
}

async function* decodeFrames(
  decoder: Mp3Decoder,
  source: ByteSource,
  first: Mp3Frame,
  span: Span,
): AsyncGenerator<Block | Fault> {
  let channels = first.channels;
  let frames = 0;
  let bytes = 0;
  let cut = false;
  for await (const batch of mp3Frames(new ByteCursor(source))) {
    for (const frame of batch) {
      cut = frame === 'cut';
      if (frame === 'cut' || encoderNotes(frame)) continue;
      if (frame.sampleRate !== first.sampleRate) return yield* [decoder.take(channels), RATE_CHANGE];
      const damaged = frame.skipped > 0 && frames > 0;
      const startsAfresh = damaged || frame.channels !== channels;
      if (startsAfresh || decoder.length + frame.samples > MOST_DECODED) yield decoder.take(channels);
      if (startsAfresh) decoder.reset();
      if (damaged) {
        // Frames carry no time, so the loss is judged from the mean frame size: exactly, at a constant bit rate.
        const lost = Math.round((frame.skipped * frames) / bytes);
        yield { fault: 'damage', lost: lost * frame.samples };
        frames += lost;
        bytes += frame.skipped;
      }
      channels = frame.channels;
      if (!decoder.add(frame.bytes, frame.samples)) yield* [decoder.take(channels), { fault: 'damage', lost: 0 }];
      frames++;
      bytes += frame.size;
    }
  }
  yield decoder.take(channels);
  const missing = span.frames !== undefined && frames < span.frames;
  if (missing || cut) yield { fault: 'cut', expected: missing && span.end ? span.end - span.start : undefined };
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
    const joined = within(Math.max(end, frames * frameSamples));
    if (joined < lengthOf(item)) yield sliceBlock(item, joined);
    position += lengthOf(item);
  }
}
