import { timeOf } from '../../graph-runtime/declare/port.ts';
import type { Plan, Tap } from '../../graph-runtime/plan/plan.ts';
import type { Watcher } from '../../graph-runtime/run/execute.ts';
import { watchForLoss } from '../../library/diagnosis/loss.ts';
import { resultTap } from '../../library/results.ts';
import { framesToCompare, matchFrames, score, type Annotation } from '../../music/measures/index.ts';
import { type Note, type NoteEvent, type Pitch, type PitchFrame, byOnset, endedNote } from '../../music/notes.ts';
import { hzToMidi } from '../../music/pitch-scale.ts';
import { VERDICT } from './protocol.ts';
import type { AnalysisUpdate, Job, Judgement, PitchPoints, Result, Span } from './protocol.ts';
import type { Runner } from './runner.ts';

const UPDATE_MILLISECONDS = 200;
/** The share of the progress bar that goes to whole-recording values. */
const FOUNDATIONS_SHARE = 0.15;

/** A patch's results. A kind that it does not give is absent. */
export interface Found {
  readonly notes?: Note[];
  readonly frames?: PitchFrame[];
}

export function gather(plan: Plan): { found: Found; watchers: Watcher[] } {
  const [notesTap, pitchesTap] = [resultTap(plan, 'notes'), resultTap(plan, 'pitches')];
  const found: Found = { notes: notesTap && [], frames: pitchesTap && [] };
  const watchers: Watcher[] = [];
  if (notesTap) {
    const next: Watcher['next'] = ({ data }) => {
      const note = endedNote(data as NoteEvent);
      if (note) found.notes?.push(note);
    };
    watchers.push({ tap: notesTap, next });
  }
  if (pitchesTap) {
    const next: Watcher['next'] = ({ index, data }) =>
      void found.frames?.push({ time: timeOf(index, pitchesTap.format), pitches: data as Pitch[] });
    watchers.push({ tap: pitchesTap, next });
  }
  return { found, watchers };
}

function pack<Frame extends { readonly time: number }>(
  frames: readonly Frame[],
  pointsOf: (frame: Frame, add: (midi: number, verdict: number) => void) => void,
): PitchPoints {
  const [times, midi, verdicts]: number[][] = [[], [], []];
  for (const frame of frames) {
    pointsOf(frame, (pitch, verdict) => void (times.push(frame.time), midi.push(pitch), verdicts.push(verdict)));
  }
  return {
    step: frames.length > 1 ? frames[1].time - frames[0].time : 0.01,
    times: Float64Array.from(times),
    midi: Float32Array.from(midi),
    verdicts: Uint8Array.from(verdicts),
  };
}

/** Judged from the cache. A stream that did not fit there is not a nearly empty one. */
function isSuspect({ cache }: Runner, plan: Plan, taps: readonly Tap[]): boolean {
  const lookout = watchForLoss(plan, taps);
  for (const watcher of lookout.watchers) {
    for (const packet of cache.get(watcher.tap.key) ?? [{ index: 0, data: [0] }]) watcher.next(packet);
  }
  return lookout.isSuspect();
}

/** Contours serve only for export, and would make the notes many times larger on their way to the page. */
export const withoutContours = (notes: readonly Note[]): Note[] =>
  notes.map((note) => ({ ...note, contour: undefined }));

/** Runs a patch for its results alone, with nothing for the page to show. */
export async function find(runner: Runner, plan: Plan, job: Job<never>): Promise<Found> {
  const { found, watchers } = gather(plan);
  await runner.whole(plan, watchers, job);
  found.notes?.sort(byOnset);
  return found;
}

/** Runs a patch for its results. If only a part of the recording is `visible`, that part comes first. */
export async function analyse(
  runner: Runner,
  plan: Plan,
  visible: Span | undefined,
  job: Job<AnalysisUpdate>,
): Promise<{ found: Found; result: Result }> {
  const started = performance.now();
  let lastUpdate = started;
  const isDue = (): boolean => {
    if (performance.now() - lastUpdate < UPDATE_MILLISECONDS) return false;
    lastUpdate = performance.now();
    return true;
  };
  const { found, watchers } = gather(plan);
  const taps = watchers.map(({ tap }) => tap);
  const earlier = await runner.layFoundations(plan, taps, job, (share) => {
    if (isDue()) job.send({ kind: 'progress', share: share * FOUNDATIONS_SHARE });
  });

  const isPart = visible && visible.to - visible.from < runner.samples.duration / 2;
  if (isPart && found.notes && runner.cache.stepsFor(plan, taps).length > 0) {
    const part = gather(plan);
    await runner.region(plan, part.watchers, visible, job);
    const notes = (part.found.notes ?? []).filter(({ onset, offset }) => offset > visible.from && onset < visible.to);
    job.send({ kind: 'early', span: visible, notes: withoutContours(notes) });
  }

  let [sentNotes, sentSeconds] = [0, 0];
  const ran = await runner.whole(plan, watchers, job, (share, seconds) => {
    if (!isDue()) return;
    job.send({ kind: 'progress', share: FOUNDATIONS_SHARE + share * (1 - FOUNDATIONS_SHARE) });
    if (!found.notes || seconds <= sentSeconds) return;
    const notes = withoutContours(found.notes.slice(sentNotes));
    job.send({ kind: 'early', span: { from: sentSeconds, to: seconds }, notes });
    [sentNotes, sentSeconds] = [found.notes.length, seconds];
  });
  found.notes?.sort(byOnset);
  const result: Result = {
    notes: found.notes && withoutContours(found.notes),
    points:
      found.frames &&
      pack(found.frames, ({ pitches }, add) => pitches.forEach(({ hz }) => add(hzToMidi(hz), VERDICT.unjudged))),
    isSuspect: taps.length > 0 && isSuspect(runner, plan, taps),
    costs: runner.costsOf(plan),
    ran: [...new Set([...earlier, ...ran])],
    milliseconds: performance.now() - started,
    cacheBytes: runner.cache.bytes,
  };
  return { found, result };
}

export function judge(truth: Annotation, found: Found): Judgement {
  const points = pack(matchFrames(...framesToCompare(truth, found)), ({ hits, falseAlarms, misses }, add) => {
    for (const midi of hits) add(midi, VERDICT.hit);
    for (const midi of falseAlarms) add(midi, VERDICT.falseAlarm);
    for (const midi of misses) add(midi, VERDICT.miss);
  });
  return { scores: score(truth, found), points };
}
