// The frames of MPEG audio layer III, and the encoder's notes in the first of them.
import { type ByteCursor, distanceToNext, id3TagSize, textAt, viewOf } from './bytes.ts';

export interface Mp3Header {
  readonly sampleRate: number;
  readonly channels: number;
  readonly samples: number;
  readonly size: number;
}

export interface Mp3Frame extends Mp3Header {
  readonly bytes: Uint8Array;
  /** Bytes before it that were neither a frame nor a tag. */
  readonly skipped: number;
}

export interface EncoderNotes {
  /** Frames of audio, where stated. */
  readonly frames?: number;
  /** Samples that the encoder added at the start and at the end, where stated. */
  readonly delay?: number;
  readonly padding?: number;
}

const MPEG_1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0];
const MPEG_2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0];
const MPEG_1_RATES = [44100, 48000, 32000, 0];
/** By the version bits: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const RATE_FACTORS = [0.25, 0, 0.5, 1];
const LARGEST_FRAME = 1441;
const SYNC_BYTE = 0xff;
/** Chance bytes often look like one header, so a run of them must agree before we believe it. */
const RUN_TO_SYNCHRONISE = 4;
const RUN_BYTES = RUN_TO_SYNCHRONISE * LARGEST_FRAME + 4;
const ID3V1_BYTES = 128;

export function parseHeader(bytes: Uint8Array, at: number): Mp3Header | null {
  if (at + 4 > bytes.length || bytes[at] !== SYNC_BYTE || (bytes[at + 1] & 0xe6) !== 0xe2) return null;
  const factor = RATE_FACTORS[(bytes[at + 1] >> 3) & 3];
  const kilobits = (factor === 1 ? MPEG_1_KILOBITS : MPEG_2_KILOBITS)[bytes[at + 2] >> 4];
  const sampleRate = factor * MPEG_1_RATES[(bytes[at + 2] >> 2) & 3];
  if (kilobits === 0 || sampleRate === 0) return null;
  const samples = factor === 1 ? 1152 : 576;
  const size = Math.floor((125 * kilobits * samples) / sampleRate) + ((bytes[at + 2] >> 1) & 1);
  return { sampleRate, channels: bytes[at + 3] >> 6 === 3 ? 1 : 2, samples, size };
}

/** Whether these bytes start with a header that lacks only its bit rate. */
export function isFreeFormat([sync, version, rates, mode]: Uint8Array): boolean {
  return rates >> 4 === 0 && parseHeader(Uint8Array.of(sync, version, rates | 0x10, mode), 0) !== null;
}

/** Whether frames of one rate follow each other from here, for a whole run or up to the end of the audio. */
export function startsRun(bytes: Uint8Array, start: number): boolean {
  const first = parseHeader(bytes, start);
  let at = start;
  for (let count = 0; count < RUN_TO_SYNCHRONISE; count++) {
    const header = parseHeader(bytes, at);
    if (!header || header.sampleRate !== first?.sampleRate) {
      return count > 0 && (at === bytes.length || (count > 1 && at > bytes.length) || textAt(bytes, at, 3) === 'TAG');
    }
    at += header.size;
  }
  return true;
}

function tagSize(bytes: Uint8Array): number {
  if (bytes[0] === SYNC_BYTE) return 0;
  if (textAt(bytes, 0, 3) === 'TAG') return ID3V1_BYTES;
  if (bytes.length >= 32 && textAt(bytes, 0, 8) === 'APETAGEX') {
    const isHeader = (bytes[23] & 0x20) !== 0;
    return 32 + (isHeader ? viewOf(bytes).getUint32(12, true) : 0);
  }
  return id3TagSize(bytes);
}

/** Gives all frames of one read together, since a promise for each would cost much. 'cut' says that the file stops within one. */
export async function* mp3Frames(cursor: ByteCursor): AsyncGenerator<(Mp3Frame | 'cut')[]> {
  let lastRate = 0;
  let skipped = 0;
  for (let bytes = await cursor.peek(RUN_BYTES); bytes.length > 0; bytes = await cursor.peek(RUN_BYTES)) {
    const frames: Mp3Frame[] = [];
    do {
      const header = parseHeader(bytes, 0);
      let used;
      if (header && ((skipped === 0 && header.sampleRate === lastRate) || startsRun(bytes, 0))) {
        const { sampleRate, channels, samples, size } = header;
        if (size > bytes.length) {
          yield [...frames, 'cut'];
          return;
        }
        frames.push({ sampleRate, channels, samples, size, bytes: bytes.subarray(0, size), skipped });
        used = size;
        lastRate = sampleRate;
        skipped = 0;
      } else {
        used = tagSize(bytes);
        if (used === 0) skipped += used = distanceToNext(bytes, SYNC_BYTE);
      }
      cursor.position += used;
      bytes = bytes.subarray(used);
    } while (bytes.length >= RUN_BYTES);
    if (frames.length > 0) yield frames;
  }
}

function hasMark(bytes: Uint8Array, at: number, mark: string): boolean {
  return bytes[at] === mark.charCodeAt(0) && textAt(bytes, at, mark.length) === mark;
}

/** Reads a Xing, Info or VBRI frame, which holds no audio. Null for an ordinary frame. */
export function encoderNotes({ bytes, channels, samples }: Mp3Frame): EncoderNotes | null {
  if (bytes.length >= 54 && hasMark(bytes, 36, 'VBRI')) return {};
  const sideInfo = samples === 1152 ? (channels === 1 ? 17 : 32) : channels === 1 ? 9 : 17;
  const start = 4 + sideInfo;
  if (bytes.length < start + 12 || !(hasMark(bytes, start, 'Xing') || hasMark(bytes, start, 'Info'))) return null;

  const view = viewOf(bytes);
  const flags = view.getUint32(start + 4);
  const frames = (flags & 1 && view.getUint32(start + 8)) || undefined;
  // The flags say which are present of: frame count, byte count, seek table and quality. LAME's fields follow.
  const lame = [4, 4, 100, 4].reduce((at, size, bit) => at + ((flags >> bit) & 1) * size, start + 8);
  if (lame + 24 > bytes.length || bytes[lame] === 0) return { frames };
  const packed = view.getUint32(lame + 20);
  return { frames, delay: (packed >> 12) & 0xfff, padding: packed & 0xfff };
}
