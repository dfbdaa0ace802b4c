// A recording with its truth, as plain data that any worker can open.
import type { AnnotationOptions, ReadingOptions } from '../../formats/annotations/index.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { hashOf } from '../../graph-runtime/plan/hash.ts';
import { voiceOf, type LeftOut } from '../../library/experiments/pair-names.ts';
import type { Annotation, Scores } from '../../music/measures/index.ts';

/** A file that `pitchpatch edit` serves. It is fetched when it is needed, since a data set may be huge. */
export interface ServedFile extends Pick<File, 'name' | 'size' | 'lastModified'> {
  readonly url: string;
}

export type FileRef = File | ServedFile;

export interface FilePair {
  /** As `eval` names it. */
  readonly name: string;
  readonly set: string;
  readonly audio: FileRef;
  readonly truth: readonly FileRef[];
}

export interface FileSet {
  readonly title: string;
  readonly pairs: readonly FilePair[];
  readonly leftOut: readonly LeftOut[];
}

export interface Track {
  /** Changes with anything that a score depends on, but the patch. */
  readonly id: string;
  readonly name: string;
  readonly set: string;
  /** Absent for the demo. */
  readonly audio?: FileRef;
  readonly channel?: number;
  /** Files to read, or what was read from them. */
  readonly truth?: Annotation | { readonly files: readonly FileRef[]; readonly options: ReadingOptions };
}

export interface DataSet extends FileSet {
  /** Names it in the browser's storage. Absent if the server has its files. */
  readonly key?: string;
  /** How every truth is read. */
  readonly options: AnnotationOptions;
  /** One for each pair. */
  readonly tracks: readonly Track[];
}

export type TrackOutcome =
  | { readonly scores: Scores; readonly warnings: readonly string[]; readonly error?: undefined }
  | { readonly scores?: undefined; readonly error: string };

export function readingOptionsOf({ audio, truth }: FilePair, options: AnnotationOptions): ReadingOptions {
  return { ...options, voice: voiceOf({ audio: audio.name, truth: truth.map(({ name }) => name) }) };
}

export function dataSetOf(files: FileSet, options: AnnotationOptions, key?: string): DataSet {
  const tracks = files.pairs.map((pair): Track => {
    const { name, set, audio, truth } = pair;
    const stamps = [audio, ...truth].map((file) => [file.name, file.size, file.lastModified]);
    const id = hashOf([name, stamps, options]);
    return { id, name, set, audio, truth: { files: truth, options: readingOptionsOf(pair, options) } };
  });
  return { title: files.title, pairs: files.pairs, leftOut: files.leftOut, options, key, tracks };
}

export async function fileOf(ref: FileRef): Promise<File> {
  if (ref instanceof File) return ref;
  const response = await fetch(ref.url).catch(() => {
    throw new InputError(`${ref.name} cannot be read, as \`pitchpatch edit\` is no longer running.`);
  });
  if (!response.ok) throw new InputError(await response.text());
  return new File([await response.blob()], ref.name);
}
