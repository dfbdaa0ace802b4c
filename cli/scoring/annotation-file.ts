import { readFile } from 'node:fs/promises';
import { mergeAnnotations, readAnnotation, type ReadingOptions } from '../../formats/annotations/index.ts';
import { type NamedPair, voiceOf } from '../../library/experiments/pair-names.ts';
import type { Annotation } from '../../music/measures/index.ts';
import { fileError } from '../file-errors.ts';
import { warn } from '../messages.ts';
import { oneLine } from './terminal-table.ts';

/** Reads a truth or an estimate from one file, or from several that describe the same recording. Warnings are printed. */
export async function openAnnotation(paths: string | readonly string[], options?: ReadingOptions): Promise<Annotation> {
  const parts: Annotation[] = [];
  for (const path of [paths].flat()) {
    const bytes = await readFile(path).catch((error: unknown) => {
      throw fileError(error, 'read', path);
    });
    parts.push(readAnnotation(bytes, oneLine(path), { onWarning: warn, ...options }));
  }
  return mergeAnnotations(parts);
}

/** The truth of one recording, which for a stem may be one voice of its files. */
export function openTruth(pair: NamedPair, options?: ReadingOptions): Promise<Annotation> {
  return openAnnotation(pair.truth, { ...options, voice: voiceOf(pair) });
}
