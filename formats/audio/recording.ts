// What every format's reader gives, before the channels are mixed.
import { InputError } from '../../graph-runtime/errors.ts';
import { SAMPLE_RATES } from '../../music/sample-rates.ts';

/** One array for each channel, all of one length, with full scale at ±1. */
export type Block = readonly Float32Array[];

export type Fault =
  /** Unreadable data. Silence of `lost` samples takes its place, so that later notes keep their times. */
  | { readonly fault: 'damage'; readonly lost: number }
  /** The file stops before its end. `expected` is the length that its header gives. */
  | { readonly fault: 'cut'; readonly expected?: number }
  /** Anything else, as words that follow the file's name and precede a time. */
  | { readonly fault: 'other'; readonly what: string };

export const RATE_CHANGE: Fault = { fault: 'other', what: 'changes its sample rate, and was read only up to' };

export interface Recording {
  readonly sampleRate: number;
  readonly channels: number;
  /** Samples in each channel, perhaps estimated. */
  readonly length?: number;
  /** A block's arrays may be refilled as soon as the next item is asked for. */
  read(): AsyncIterable<Block | Fault> | Iterable<Block | Fault>;
}

const MOST_CHANNELS = 256;

/** A reader's complaint, as words that follow the file's name. */
export class Unreadable extends Error {}

/** A reader has met a codec that it lacks. The message describes the content: "a WAV file with codec 0x31". */
export class ForeignCodec extends Error {}

/** The content is in no built-in format, but ffmpeg or a browser's decoder may read it. */
export class NeedsDecoderError extends InputError {
  override name = 'NeedsDecoderError';
  /** Such as "an M4A or MP4 file". Absent where the content is unknown, and so is probably not audio. */
  readonly content?: string;

  constructor(name: string, content?: string, remedy = ' or another decoder. Convert it to WAV or FLAC.') {
    super(
      content === undefined
        ? `${name} is not audio in a known format, such as WAV, AIFF, FLAC, MP3, Ogg Vorbis or Opus.`
        : `${name} is ${content}, which needs ffmpeg${remedy}`,
    );
    this.content = content;
  }
}

export function checkLimits({ sampleRate, channels }: Pick<Recording, 'sampleRate' | 'channels'>): void {
  const { min, max } = SAMPLE_RATES;
  if (!(sampleRate >= min && sampleRate <= max)) {
    throw new Unreadable(`has a sample rate of ${sampleRate} Hz; it must be from ${min} to ${max} Hz`);
  }
  if (!(channels >= 1 && channels <= MOST_CHANNELS)) {
    throw new Unreadable(`has ${channels} channels; it must have from 1 to ${MOST_CHANNELS}`);
  }
}

/** Gives a reader's complaint the file's name. Other errors pass unchanged. */
export function named(error: unknown, name: string): unknown {
  if (error instanceof ForeignCodec) return new NeedsDecoderError(name, error.message);
  return error instanceof Unreadable ? new InputError(`${name} ${error.message}.`) : error;
}

export function sliceBlock(block: Block, start: number, end?: number): Block {
  return block.map((samples) => samples.subarray(start, end));
}

export function lengthOf(block: Block): number {
  return block[0]?.length ?? 0;
}
