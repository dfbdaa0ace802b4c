import { mergeAnnotations, readAnnotation, type ReadingOptions } from '../../formats/annotations/index.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import type { Annotation } from '../../music/measures/index.ts';
import type { AudioSource } from '../../music/notes.ts';
import { fileOf, type FileRef, type Track } from '../experiment/track.ts';
import { sourceOf, type AudioRequest } from './open-audio.ts';

export interface TrackRequest extends Pick<AudioRequest, 'decoded'> {
  readonly track: Track;
}

type OnWarning = (warning: string) => void;

export async function readTruthFiles(files: readonly FileRef[], options: ReadingOptions): Promise<Annotation> {
  const parts: Annotation[] = [];
  for (const file of files) {
    const part = readAnnotation(new Uint8Array(await (await fileOf(file)).arrayBuffer()), file.name, options);
    if (!part.notes?.length && !part.frames?.length && files.length === 1)
      throw new InputError(`${file.name} holds no notes or pitches.`);
    parts.push(part);
  }
  return mergeAnnotations(parts);
}

export async function truthOfTrack({ truth }: Track, onWarning?: OnWarning): Promise<Annotation | undefined> {
  return truth && 'files' in truth ? readTruthFiles(truth.files, { ...truth.options, onWarning }) : truth;
}

export async function audioOfTrack({ track, decoded }: TrackRequest, onWarning?: OnWarning): Promise<AudioSource> {
  const { name, audio, channel } = track;
  const file = audio && !decoded ? await fileOf(audio) : undefined;
  return sourceOf({ name: audio?.name ?? name, channel, file, decoded }, onWarning);
}
