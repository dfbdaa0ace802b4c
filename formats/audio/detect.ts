// Tells the format from the content.
import { type ByteSource, id3TagSize, READ_SIZE, skipBytes, textAt } from './bytes.ts';
import { isFreeFormat, parseHeader, startsRun } from './mp3-frames.ts';
import { ForeignCodec, type Recording, Unreadable } from './recording.ts';

type Reader = () => Promise<{ open(source: ByteSource): Promise<Recording> }>;

const BUILT_IN: readonly (readonly [RegExp, Reader])[] = [
  [/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s, () => import('./wav.ts')],
  [/^FORM.{4}AIF[FC]/s, () => import('./aiff.ts')],
  [/^fLaC/, () => import('./flac.ts')],
  [/^OggS/, () => import('./ogg.ts')],
];

const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^.{4}(ftyp|moov|mdat|wide)/s, 'an M4A, MP4 or QuickTime file'],
  [/^.E\xdf\xa3/s, 'a WebM or Matroska file'],
  [/^RIFF.{4}AVI /s, 'an AVI video'],
  [/^FLV/, 'a Flash video'],
  [/^(\0\0.\xba|G@.{186}G|.{4}G@.{190}G)/s, 'an MPEG video'],
  [/^0&\xb2u/, 'a Windows Media file'],
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'an AAC file'],
  [/^\xff[\xf4\xf5\xfc\xfd]/, 'an MP2 file'],
  [/^caff/, 'a Core Audio file'],
  [/^riff\./, 'a Wave64 file'],
  [/^\.snd/, 'a Sun AU file'],
  [/^#!AMR/, 'an AMR file'],
  [/^wvpk/, 'a WavPack file'],
  [/^MAC /, "a Monkey's Audio file"],
];

const MOST_LEADING_TAGS = 16;
const NOTHING: Recording = { sampleRate: 44100, channels: 1, length: 0, read: () => [] };

/** Undefined where the content is unknown. */
export async function openRecording(file: ByteSource): Promise<Recording | undefined> {
  if (file.size === 0) return NOTHING;
  let source = file;
  let head = await source.read(0, READ_SIZE);
  // Taggers put ID3 in front of any format.
  for (let tags = 0; tags < MOST_LEADING_TAGS && id3TagSize(head) > 0; tags++) {
    source = skipBytes(source, id3TagSize(head));
    head = await source.read(0, READ_SIZE);
  }
  if (head.length === 0) throw new Unreadable('ends within its tags, before any audio');

  const text = textAt(head, 0, 200);
  const reader = BUILT_IN.find(([signature]) => signature.test(text))?.[1];
  if (reader) return (await reader()).open(source);
  if (text.startsWith('MThd')) throw new Unreadable('is a MIDI file, which holds notes and no audio');
  const foreign = FOREIGN.find(([signature]) => signature.test(text));
  if (foreign) throw new ForeignCodec(foreign[1]);
  if (holdsMp3(head)) return (await import('./mp3.ts')).open(source);
  // ffmpeg does not read these either.
  if (isFreeFormat(head)) {
    throw new Unreadable(
      'is an MP3 file in free format, whose frames state no bit rate. Convert it with lame --decode',
    );
  }
  return undefined;
}

/** MP3 has no signature, and may begin with padding or in the middle of a frame. */
function holdsMp3(head: Uint8Array): boolean {
  if (parseHeader(head, 0) && startsRun(head, 0)) return true;
  // A run that merely reaches the end of these bytes proves little, so the search stays well short of it.
  const searched = head.subarray(0, Math.floor(head.length / 2));
  return searched.some((byte, at) => byte === 0xff && startsRun(head, at));
}

export const SIGNATURE_BYTES = 512;

/** Whether a file's first bytes mark it as audio in a built-in format, or as MPEG-TS, whose ending `.ts` says little. */
export function hasAudioSignature(head: Uint8Array): boolean {
  const text = textAt(head, 0, SIGNATURE_BYTES);
  if (/^G@.{186}G.{187}G/s.test(text) && text.includes('\0')) return true;
  return id3TagSize(head) > 0 || parseHeader(head, 0) !== null || BUILT_IN.some(([signature]) => signature.test(text));
}
