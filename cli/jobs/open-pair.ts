import type { AnnotationOptions } from '../../formats/annotations/index.ts';
import type { Pair } from '../../library/experiments/pairing.ts';
import type { Recording } from '../../library/experiments/score-recording.ts';
import { openAudio } from '../audio-file.ts';
import { openTruth } from '../scoring/annotation-file.ts';

export interface PairFiles {
  readonly pair: Pick<Pair, 'audio' | 'truth'>;
  readonly truthOptions?: AnnotationOptions;
  /** The one channel to use, counted from 1. */
  readonly channel?: number;
}

export async function openPair(
  { pair, truthOptions, channel }: PairFiles,
  onWarning: (message: string) => void,
): Promise<Recording> {
  // The command has read this truth before, and has given its warnings then.
  const truth = await openTruth(pair, { ...truthOptions, onWarning: undefined });
  return { truth, audio: await openAudio(pair.audio, { channel, onWarning }) };
}
