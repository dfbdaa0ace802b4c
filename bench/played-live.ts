// Plays recordings into a live run, and scores each note as a listener gets it: by its noteOn.
import { openAudio } from '../cli/audio-file.ts';
import { openAnnotation } from '../cli/scoring/annotation-file.ts';
import { findPairs } from '../cli/scoring/pairs.ts';
import type { Patch } from '../graph-runtime/document/patch.ts';
import { createLiveRun } from '../library/live/index.ts';
import { type AnnotatedNote, matchNotes, scoreNotes, UNMATCHED } from '../music/measures/index.ts';

/** Seconds. Offsets are not scored, but a note needs one. */
const ANY_LENGTH = 0.1;

export interface LiveScores {
  /** In percent, as the mean of the recordings. */
  readonly noteF: number;
  /** Seconds from the true onset to the decision, for each note that was found, from the least. */
  readonly delays: readonly number[];
}

export async function playLive(patch: Patch, folder: string): Promise<LiveScores> {
  const { pairs } = findPairs([folder]);
  const delays: number[] = [];
  let noteF = 0;
  for (const pair of pairs) {
    const audio = await openAudio(pair.audio);
    const { notes: truth = [] } = await openAnnotation(pair.truth);
    const run = await createLiveRun(patch, { sampleRate: audio.sampleRate });
    const notes: (AnnotatedNote & { decidedAt: number })[] = [];
    run.events().subscribe((event) => {
      if (event.type === 'noteOn')
        notes.push({ onset: event.time, offset: event.time + ANY_LENGTH, hz: event.hz, decidedAt: event.decidedAt });
    });
    for await (const chunk of audio.open()) run.push(chunk);
    run.end();
    noteF += (100 * scoreNotes(truth, notes)['F-measure_no_offset']) / pairs.length;
    matchNotes(truth, notes).estimateOf.forEach((found, at) => {
      if (found !== UNMATCHED) delays.push(notes[found].decidedAt - truth[at].onset);
    });
  }
  return { noteF, delays: delays.sort((a, b) => a - b) };
}
