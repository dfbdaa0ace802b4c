import { InputError } from '../../graph-runtime/errors.ts';
import { decodeText } from '../../graph-runtime/text.ts';
import type { Annotation } from '../../music/measures/annotation.ts';
import { readBach10 } from './bach10.ts';
import { readJson } from './json.ts';
import { readMidi } from './midi.ts';
import { LATEST_SECONDS, LOWEST_NOTE_HZ, type ReadingOptions } from './options.ts';
import { readText } from './text.ts';

export { mergeAnnotations } from './merge.ts';
export type { AnnotationOptions, ReadingOptions } from './options.ts';

const RIFF_MIDI_HEADER_BYTES = 20;

function textOf(bytes: Uint8Array): string {
  let text: string;
  try {
    text = decodeText(bytes);
  } catch {
    // Only titles and comments go beyond ASCII, so the wrong code page does no harm.
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  if (text.includes('\0'))
    throw new InputError('this is not an annotation. Expected a text table, JSON, JAMS, MIDI or a Bach10 .mat file.');
  // Pasting brings fences.
  return text.replace(/^```\w*$/gm, '');
}

function readByContent(bytes: Uint8Array, name: string, options: ReadingOptions): Annotation {
  const head = String.fromCharCode(...bytes.subarray(0, 24));
  const pedal = options.sustainPedal ?? false;
  if (head.startsWith('MThd')) return { notes: readMidi(bytes, pedal) };
  if (/^RIFF.{4}RMID/s.test(head)) return { notes: readMidi(bytes.subarray(RIFF_MIDI_HEADER_BYTES), pedal) };
  if (/^MATLAB \d\.\d MAT-file/.test(head)) return readBach10(bytes, options.voice);
  if (/\.(midi?|mat)$/i.test(name) && bytes.length < 4) throw new InputError('the file is empty or cut short.');
  const text = textOf(bytes);
  const isJson =
    /^\s*(\{|\[\s*[{\]])/.test(text.replace(/^\s*\/\/.*$/gm, '')) ||
    (/\.(json|jams)$/i.test(name) && /^\s*[[/]/.test(text));
  return isJson ? { notes: readJson(text, options) } : readText(text, name, options);
}

function check({ frames = [], notes = [] }: Annotation): void {
  const isPitch = ({ hz }: { hz: number }): boolean => hz > 0 && hz < Infinity;
  const index = notes.findIndex(
    (note) =>
      !(
        note.onset >= 0 &&
        note.offset >= note.onset &&
        note.offset <= LATEST_SECONDS &&
        isPitch(note) &&
        note.hz >= LOWEST_NOTE_HZ
      ),
  );
  if (index >= 0) {
    const { onset, offset, hz } = notes[index];
    throw new InputError(
      `note ${index + 1} runs from ${onset} s to ${offset} s at ${hz} Hz. ` +
        `A note needs a pitch of at least ${LOWEST_NOTE_HZ} Hz and must run forwards, between 0 and ${LATEST_SECONDS} s.`,
    );
  }
  const frame = frames.find(({ pitches }) => !pitches.every(isPitch));
  if (frame) throw new InputError(`the frame at ${frame.time} s has a pitch that is out of range.`);
}

/**
 * Reads a truth or an estimate. The content decides the format. The name starts every message, and its ending
 * (`.f0.txt`, `.notes.txt`) says what a table without a header holds.
 */
export function readAnnotation(bytes: Uint8Array, name: string, options: ReadingOptions = {}): Annotation {
  try {
    const onWarning = (words: string): void => options.onWarning?.(`${name}: ${words}`);
    const onAnnotators: ReadingOptions['onAnnotators'] =
      options.onAnnotators && ((words, others) => options.onAnnotators?.(`${name}: ${words}`, others));
    const annotation = readByContent(bytes, name, { ...options, onWarning, onAnnotators });
    check(annotation);
    return annotation;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}
