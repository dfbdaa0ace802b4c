// Records the input, and opens it as a file.
import { encodeWav } from '../../formats/audio/wav-writer.ts';
import { download } from '../files/save.ts';
import { attempt, tell } from '../state/messages.ts';
import { openAudioFile } from '../state/recording.ts';

import { getLive, updateLive } from './live-state.ts';
import { setLive } from './toggle.ts';

/** A take is held in memory, several times over while it is opened. */
const LONGEST_MINUTES = 20;

let take: { readonly sampleRate: number; readonly chunks: Float32Array[]; length: number } | undefined;

export function startTake(sampleRate: number): void {
  take = { sampleRate, chunks: [], length: 0 };
  updateLive({ takeLength: 0 });
}

export function addToTake(samples: Float32Array): void {
  if (!take) return;
  take.chunks.push(samples);
  take.length += samples.length;
  const takeLength = take.length / take.sampleRate;
  updateLive({ takeLength });
  if (takeLength < 60 * LONGEST_MINUTES) return;
  tell('warning', `A take ends after ${LONGEST_MINUTES} minutes.`);
  attempt(finishTake);
}

export function downloadTake(): void {
  const { lastTake } = getLive();
  if (lastTake) download(lastTake.name, lastTake, lastTake.type);
}

/** Leaves live mode for the take, if one is being recorded. */
export async function finishTake(): Promise<void> {
  const finished = take;
  take = undefined;
  updateLive({ takeLength: undefined });
  if (!finished?.length) return;
  const bytes = await encodeWav({ sampleRate: finished.sampleRate, open: () => finished.chunks });
  const name = `take-${new Date().toTimeString().slice(0, 8).replaceAll(':', '')}.wav`;
  const lastTake = new File([bytes], name, { type: 'audio/wav' });
  updateLive({ lastTake });
  setLive(false);
  await openAudioFile(lastTake, { home: 'take' });
  tell('info', 'The take is open as a recording. File → Stored in this browser lists your takes.', [
    { label: 'Download it', run: downloadTake },
  ]);
}
