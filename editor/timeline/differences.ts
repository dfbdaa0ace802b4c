// Where a result differs from the baseline, or from the truth: drawing it, and stepping through it.
import type { AnnotatedNote } from '../../music/measures/index.ts';
import { midiToHz, noteName } from '../../music/pitch-scale.ts';
import { tellOn } from '../state/messages.ts';
import { getState, update, type State } from '../state/store.ts';
import { seek, setView } from '../state/view.ts';
import { COLOURS } from '../theme.ts';
import { VERDICT, type PitchPoints } from '../worker/protocol.ts';
import { compareNotes } from './comparison.ts';
import { drawNotes, pitchOf, type Window } from './roll.ts';

/** Seconds that the timeline shows at most after a jump. */
const CLOSE_VIEW = 10;
/** A shorter run of wrong frames is passed over: nearly every note has one at its ends. */
const SHORTEST_RUN = 0.05;

type Sides = Pick<State, 'current' | 'keptOutcome' | 'rival' | 'rivalOutcome'>;
type Spot = AnnotatedNote & { readonly words: string };

/** The baseline's notes, those that they are compared with, and which of them have no partner. */
export function differencesOf({
  current,
  keptOutcome,
  rival,
  rivalOutcome,
}: Sides): { onlyBefore: AnnotatedNote[]; onlyAfter: AnnotatedNote[]; shared: AnnotatedNote[] } | undefined {
  const [before, after] = [keptOutcome.result?.notes, (rival ? rivalOutcome : current).result?.notes];
  const changes = compareNotes(before, after);
  if (!before || !after || !changes) return undefined;
  return {
    onlyBefore: before.filter((_, at) => changes.onlyInReference[at]),
    onlyAfter: after.filter((_, at) => changes.onlyInEstimate[at]),
    shared: after.filter((_, at) => !changes.onlyInEstimate[at]),
  };
}

export function drawDifferences(context: CanvasRenderingContext2D, window: Window, sides: Sides): void {
  const { onlyBefore = [], onlyAfter = [], shared = [] } = differencesOf(sides) ?? {};
  drawNotes(context, window, shared, () => ({ fill: COLOURS.muted, alpha: 0.18 }));
  drawNotes(context, window, onlyBefore, () => ({ fill: COLOURS.kept }));
  drawNotes(context, window, onlyAfter, () => ({ fill: COLOURS.accent, alpha: 0.9 }));
}

const named = (notes: readonly AnnotatedNote[], words: string): Spot[] => notes.map((note) => ({ ...note, words }));

function wrongRuns({ times, midi, verdicts, step }: PitchPoints): Spot[] {
  const runs: { onset: number; offset: number; hz: number; words: string }[] = [];
  const latest = new Map<string, (typeof runs)[number]>();
  for (const [at, time] of times.entries()) {
    if (verdicts[at] !== VERDICT.falseAlarm && verdicts[at] !== VERDICT.miss) continue;
    const key = `${verdicts[at]} ${Math.round(midi[at])}`;
    let run = latest.get(key);
    if (!run || time > run.offset + step / 2) {
      const words = verdicts[at] === VERDICT.miss ? 'Missed frames' : 'False frames';
      runs.push((run = { onset: time, offset: time, hz: midiToHz(midi[at]), words }));
      latest.set(key, run);
    }
    run.offset = time + step;
  }
  return runs.filter(({ onset, offset }) => offset - onset >= SHORTEST_RUN);
}

function spotsOf(state: State): Spot[] {
  const { layer, kept, rival, truth, current } = state;
  if (layer === 'differences') {
    const { onlyBefore = [], onlyAfter = [] } = differencesOf(state) ?? {};
    return [
      ...named(onlyBefore, `Only in ${kept?.name}`),
      ...named(onlyAfter, `Only in ${rival?.name ?? 'this patch'}`),
    ];
  }
  const [trueNotes, notes] = [truth?.annotation.notes, current.result?.notes];
  const verdicts = layer === 'notes' ? compareNotes(trueNotes, notes) : undefined;
  if (!verdicts || !trueNotes || !notes) return current.judgement ? wrongRuns(current.judgement.points) : [];
  return [
    ...named(
      trueNotes.filter((_, at) => verdicts.onlyInReference[at]),
      'Missed',
    ),
    ...named(
      notes.filter((_, at) => verdicts.onlyInEstimate[at]),
      'False alarm',
    ),
  ];
}

/** A little way in, so that a probe shows the note and not what came before it. */
const timeIn = ({ onset, offset }: AnnotatedNote): number => onset + Math.min(0.05, (offset - onset) / 2);

/** From the playhead on, or back. It goes round at the ends. */
export function jumpToError(direction: 1 | -1): void {
  const state = getState();
  const { playhead, marked, view, layer } = state;
  const spots = spotsOf(state).sort((a, b) => timeIn(a) - timeIn(b) || a.hz - b.hz);
  if (spots.length === 0)
    return tellOn('error-spot', 'info', layer === 'differences' ? 'No note differs.' : 'There is no error to go to.');
  const isMarked = (spot: Spot): boolean =>
    spot.onset === marked?.onset && spot.hz === marked.hz && playhead === marked.playhead;
  const here = spots.findIndex(isMarked);
  const next =
    here >= 0
      ? here + direction
      : direction > 0
        ? Math.max(
            0,
            spots.findIndex((spot) => timeIn(spot) > playhead),
          )
        : spots.findLastIndex((spot) => timeIn(spot) < playhead);
  const at = (next + spots.length) % spots.length;
  const [spot, length] = [spots[at], Math.min(CLOSE_VIEW, view.to - view.from)];
  if (length < view.to - view.from || spot.onset < view.from || spot.offset > view.to)
    setView(spot.onset - length / 3, length);
  seek(timeIn(spot));
  update({ marked: { ...spot, playhead: getState().playhead } });
  tellOn(
    'error-spot',
    'info',
    `${spot.words}: ${noteName(pitchOf(spot))} at ${spot.onset.toFixed(2)} s, ${at + 1} of ${spots.length}.`,
  );
}
