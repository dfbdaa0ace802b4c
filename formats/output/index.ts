// Results to the bytes of an output file. The same code runs in Node and in a browser.
import { InputError, quote, suggest } from '../../graph-runtime/errors.ts';
import { type Note, type Transcription, byOnset } from '../../music/notes.ts';
import { joinBytes } from '../audio/bytes.ts';
import { FORMAT_NAMES, type OutputFormat, type OutputOptions } from './formats.ts';
import { midiFile } from './midi.ts';
import { csvNotes, jsonNotes, mirexNotes, pitchLine } from './text.ts';

export { csvLine } from './csv.ts';
export { FORMAT_NAMES, formatOfName, OUTPUT_FORMATS, type OutputFormat, type OutputOptions } from './formats.ts';
export { NoteStore } from './note-store.ts';
export { noteTable, pitchLine } from './text.ts';

type NoteWriter = (notes: Iterable<Note>, options: OutputOptions) => Iterable<string | Uint8Array>;

/** Each gives a file piece by piece, from notes in order of onset. The `f0` format is a `pitchLine` for each frame. */
export const NOTE_WRITERS: Readonly<Record<Exclude<OutputFormat, 'f0'>, NoteWriter>> = {
  mid: midiFile,
  notes: mirexNotes,
  csv: csvNotes,
  json: jsonNotes,
};

/** The whole file, byte for byte as `pitchpatch run` writes it. */
export function encodeOutput(
  { notes, frames }: Transcription,
  format: OutputFormat,
  options: OutputOptions = {},
): Uint8Array<ArrayBuffer> {
  if (!FORMAT_NAMES.includes(format)) {
    throw new InputError(`There is no output format ${quote(format)}.${suggest(String(format), FORMAT_NAMES)}`);
  }
  const ordered = notes.toSorted(byOnset);
  const pieces = format === 'f0' ? [frames.map(pitchLine).join('')] : [...NOTE_WRITERS[format](ordered, options)];
  const encoder = new TextEncoder();
  return joinBytes(pieces.map((piece) => (typeof piece === 'string' ? encoder.encode(piece) : piece)));
}
