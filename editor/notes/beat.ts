// Setting the beat: found, typed, tapped, halved or doubled.
import { InputError, quote } from '../../graph-runtime/errors.ts';
import { type Beat, TEMPO } from '../../music/beat.ts';
import { clamp, typedNumber } from '../plots/numbers.ts';
import { getState } from '../state/store.ts';
import { ask } from '../worker/client.ts';
import { changeWork } from './history.ts';
import { shownNotes } from './shown.ts';

/** Milliseconds after which a tap starts a new count. */
const TAP_PAUSE = 2500;
const FEWEST_TAPS = 3;
/** A tapped tempo this near to that of the notes, or to its half or double, is taken to mean it. */
const TAP_TOLERANCE = 0.05;

export function setBeat(label: string, { tempo, firstBeat }: Beat, gesture?: unknown): void {
  const beat = { tempo: Number(clamp(tempo, TEMPO.lowest, TEMPO.highest).toFixed(4)), firstBeat };
  changeWork(label, { beat }, gesture);
}

export const removeBeat = (): void => changeWork('Remove the beat', { beat: undefined });

export function scaleTempo(factor: number): void {
  const { beat } = getState();
  if (beat) setBeat(factor > 1 ? 'Double the tempo' : 'Halve the tempo', { ...beat, tempo: beat.tempo * factor });
}

/** That of the corrected notes, within the looped region if there is one. */
async function beatOfNotes(tempo?: number): Promise<Beat | undefined> {
  const state = getState();
  const { from = 0, to = Infinity } = state.region ?? {};
  const notes = shownNotes(state).filter(({ onset }) => onset >= from && onset < to);
  const beat = await ask('findBeat', { notes, tempo });
  if (getState().recording?.key !== state.recording?.key)
    throw new InputError('Another recording was opened before the beat was found.');
  return beat;
}

export async function findTheBeat(): Promise<void> {
  const beat = await beatOfNotes();
  if (beat) return setBeat('Find the beat', beat);
  const advice = getState().region ? 'Tap or type one.' : 'Tap or type one, or loop a steady part and try again.';
  throw new InputError(`These notes have no steady beat. ${advice}`);
}

export function parseTempo(text: string): number {
  const tempo = typedNumber(text);
  if (tempo >= TEMPO.lowest && tempo <= TEMPO.highest) return tempo;
  throw new InputError(
    `The tempo must be from ${TEMPO.lowest} to ${TEMPO.highest} beats a minute, but is ${quote(text)}.`,
  );
}

const firstOnset = (): number => shownNotes(getState()).at(0)?.onset ?? 0;

/** A first beat that is already there stays. */
export async function setTempo(tempo: number): Promise<void> {
  const { firstBeat } = getState().beat ?? (await beatOfNotes(tempo)) ?? { firstBeat: firstOnset() };
  setBeat('Set the tempo', { tempo, firstBeat });
}

/** The line through evenly spaced times: their spacing, and where it puts the first. */
function lineThrough(times: readonly number[]): { period: number; first: number } {
  const middle = (times.length - 1) / 2;
  const mean = times.reduce((sum, time) => sum + time, 0) / times.length;
  const spread = times.reduce((sum, _, at) => sum + (at - middle) ** 2, 0);
  const period = times.reduce((sum, time, at) => sum + (at - middle) * (time - mean), 0) / spread;
  return { period, first: mean - middle * period };
}

/** Nobody taps to 0.1 %, which a grid needs to last a song. The notes give that, and the taps say which beats are meant. */
function sharpened(tapped: Beat, found: Beat | undefined): Beat {
  const factor = [0.5, 1, 2].find((each) => found && Math.abs((each * found.tempo) / tapped.tempo - 1) < TAP_TOLERANCE);
  if (!found || !factor) return tapped;
  const step = 60 / (Math.max(1, factor) * found.tempo);
  const firstBeat = found.firstBeat + step * Math.round((tapped.firstBeat - found.firstBeat) / step);
  return { tempo: factor * found.tempo, firstBeat };
}

let count: { times: number[]; last: number; playing: boolean; found?: Beat } | undefined;

/** While the recording plays, taps give the tempo and the beats, and the first of them starts a bar. Else only the tempo. */
export async function tapBeat(): Promise<void> {
  const { playing, playhead, beat } = getState();
  const now = performance.now();
  const time = playing ? playhead : now / 1000;
  const goesOn =
    count?.playing === playing && now - count.last < TAP_PAUSE && time > count.times[count.times.length - 1];
  const taps = (count = goesOn && count ? count : { times: [], last: now, playing });
  taps.times.push(time);
  taps.last = now;
  if (taps.times.length === 1) taps.found = await beatOfNotes();
  if (taps.times.length < FEWEST_TAPS) return;
  const { period, first } = lineThrough(taps.times);
  const firstBeat = playing ? first : (beat?.firstBeat ?? taps.found?.firstBeat ?? firstOnset());
  setBeat('Tap the beat', sharpened({ tempo: Number((60 / period).toFixed(1)), firstBeat }, taps.found), taps);
}
