// A result that is in memory, with its corrections, to the bytes of a file.
import { encodeOutput, type OutputFormat, type OutputOptions } from '../formats/output/index.ts';
import { applyCorrections, type Corrections, correctFrames } from '../music/corrections.ts';
import type { Transcription } from '../music/notes.ts';
import { type BeatOptions, frameInPart, noteInPart, onTheBeat, type Part } from './finish.ts';

export interface ExportRequest extends BeatOptions, Pick<OutputOptions, 'bends'> {
  readonly format: OutputFormat;
  readonly corrections: Corrections;
  readonly part?: Part;
}

export function exportFile(
  { notes: found, frames: measured }: Transcription,
  request: ExportRequest,
): Uint8Array<ArrayBuffer> {
  const { format, corrections, part, bends } = request;
  if (format === 'f0') {
    const frames = correctFrames(measured, found, corrections).flatMap((frame) =>
      part ? (frameInPart(frame, part) ?? []) : frame,
    );
    return encodeOutput({ notes: [], frames }, format);
  }
  const corrected = applyCorrections(found, corrections).flatMap((note) =>
    part ? (noteInPart(note, part) ?? []) : note,
  );
  const { notes, timing } = onTheBeat(corrected, request, part);
  return encodeOutput({ notes, frames: [] }, format, { ...timing, bends });
}
