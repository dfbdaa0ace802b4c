import { readFile } from 'node:fs/promises';
import { mergeAnnotations, readAnnotation, type AnnotationOptions } from '../../nodes/io/annotations/index.ts';
import type { Annotation } from '../../nodes/score/measures/index.ts';
import { fileError } from '../file-errors.ts';
import { oneLine } from './terminal-table.ts';

/** Reads a truth or an estimate from one file, or from several that describe the same recording. */
export async function openAnnotation(
  paths: string | readonly string[],
  options?: AnnotationOptions,
): Promise<Annotation> {
  const parts: Annotation[] = [];
  for (const path of [paths].flat()) {
    const bytes = await readFile(path).catch((error: unknown) => {
      throw fileError(error, 'read', path);
    });
    parts.push(readAnnotation(bytes, oneLine(path), options));
  }
  return mergeAnnotations(parts);
}

export function holdsPitch({ frames = [], notes = [] }: Annotation): boolean {
  return notes.length > 0 || frames.some(({ pitches }) => pitches.length > 0);
}
